using System.Text;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "Lattice")]
[OutputType(typeof(Lattice))]
public sealed class ImportLatticeCommand : ReaderCmdlet
{
    private LatticeReadOptions options = LatticeReadOptions.Default;

    [Parameter]
    [ValidateNotNull]
    public string[] Ignore { get; set; } = [];

    [Parameter]
    [ValidateRange(1.000001, 1e6)]
    public double? LogBase { get; set; }

    [Parameter]
    public SwitchParameter IdFromHeader { get; set; }

    [Parameter, EncodingName, ArgumentCompleter(typeof(EncodingCompleter))]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public PathInput? Vocabulary { get; set; }

    [Parameter]
    public ModelInput? FirstPassModel { get; set; }

    [Parameter]
    [ValidateRange(1e-6, 1.0)]
    public double? FrameShift { get; set; }

    private protected override void Begin()
    {
        options = new() { Ignore = Ignore, LogBase = LogBase, IdFromHeader = IdFromHeader, Encoding = Encoding, FrameShift = FrameShift };
        string? wordFile = OnePath(Vocabulary, nameof(Vocabulary));
        if (wordFile is not null) options = options with { Words = Run(job => WordLists.Read(wordFile, job)) };
        if (FirstPassModel is null) return;

        // A path is kept as one, because its folder also has the numbers of the words.
        if (FirstPassModel.Items is [not LanguageModel and var item] && ResolvePaths(item, "a language model or a path") is [string path])
        {
            options = Run(job => options.WithFirstPass(path, job));
        }
        else
        {
            options = options with { FirstPassModel = Open(FirstPassModel) };
        }
    }

    private protected override void Process()
    {
        IReadOnlyList<string> paths = Paths();
        WriteObject(Run(job => LatticeFile.ReadAll(paths, options, job)), enumerateCollection: true);
    }
}
