using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "LanguageModel", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo), typeof(DirectoryInfo))]
public sealed class ExportLanguageModelCommand : WriterCmdlet
{
    private readonly List<ModelInput> inputs = [];
    private ModelTarget target = null!;
    private ModelFileFormat format = null!;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public ModelInput Model { get; set; } = null!;

    [Parameter]
    public ModelFormat Format { get; set; }

    [Parameter]
    public PathInput? Like { get; set; }

    [Parameter]
    public PathInput? Vocabulary { get; set; }

    [Parameter]
    [ValidateRange(2, 16)]
    public int QuantizeBits { get; set; }

    [Parameter]
    [ValidateRange(1, 255)]
    public int PointerBits { get; set; }

    [Parameter]
    [ValidateRange(Workspace.SmallestLimit, long.MaxValue)]
    public long MemoryLimit { get; set; }

    private protected override long MemoryLimitBytes => MemoryLimit;

    // The format is settled first, so that a mistake in it does not wait for the model to be made.
    private protected override void Begin()
    {
        string path = ResolveNewPath(Path);
        string? original = OnePath(Like, nameof(Like));
        string? wordFile = OnePath(Vocabulary, nameof(Vocabulary));
        ModelFormat? named = IsBound(nameof(Format)) ? Format : null;
        Run(job =>
        {
            ModelSource? like = original is null ? null : new(original, job) { WordFile = wordFile };
            target = new(path) { Like = like, WordFile = wordFile, QuantizeBits = QuantizeBits, PointerBits = PointerBits };
            format = FormatChoice.For(target, named, job);
        });
    }

    private protected override void Process() => inputs.Add(Model);

    private protected override void End()
    {
        if (inputs.Count == 0) return;
        LanguageModel model = Open(new ModelInput(inputs));
        WriteFile((path, job) => ModelFile.Write(model, target with { Path = path }, format, job));
    }
}
