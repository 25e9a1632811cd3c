using System.Globalization;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "CtcDecoding", SupportsShouldProcess = true)]
[OutputType(typeof(Transcript))]
public sealed class InvokeCtcDecodingCommand : LmCmdlet
{
    private IReadOnlyList<string> files = [];
    private CtcTokens tokens = null!;

    [Parameter(ValueFromPipeline = true)]
    public ModelInput? Model { get; set; }

    [Parameter(Mandatory = true, Position = 0)]
    [SupportsWildcards]
    public PathInput Emission { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1)]
    [AllowEmptyString]
    public PathInput Token { get; set; } = null!;

    [Parameter]
    [ValidateNotNull]
    public string? Blank { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? WordSeparator { get; set; }

    [Parameter]
    [ValidateRange(1, 10_000)]
    public int? Beam { get; set; }

    [Parameter]
    [ValidateRange(0.0, 100.0)]
    public double? LmFactor { get; set; }

    [Parameter]
    [ValidateRange(-100.0, 100.0)]
    public double? InsertionPenalty { get; set; }

    [Parameter]
    [ValidateRange(0.001, 10.0)]
    public double? FrameDuration { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LatticeDirectory { get; set; }

    [Parameter]
    [ValidateRange(1, 10_000)]
    public int? NBest { get; set; }

    private protected override void Begin()
    {
        if (NBest is not null && LatticeDirectory is null)
        {
            throw new LmAdaptException("MissingParameter", "-NBest writes lists into a folder. Name it with -LatticeDirectory.");
        }

        tokens = OpenTokens() with { Blank = Blank, Separator = WordSeparator };

        // The tokens often lie in the folder of the scores.
        files = [.. Emission.Items.SelectMany(item => ResolveFiles(item)).Where(file => file != tokens.Source)];
        if (files.Count == 0) throw new LmAdaptException("EmptyFolder", "-Emission names no file but the tokens. Give the files of scores.");
    }

    private protected override void Process()
    {
        if (Model is null) Decode(null);
        else foreach (LanguageModel model in OpenAll(Model)) Decode(model);
    }

    private static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LmAdaptException("WriteFailed", $"The folder cannot be made. Choose another. {error.Message}", path, inner: error);
        }
    }

    private CtcTokens OpenTokens()
    {
        if (Token.Items.Count > 1) return new([.. Token.Items.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)!)], "-Token");
        string path = Token.Items.SelectMany(item => ResolvePaths(item, "a path or a list of tokens")).FirstOrDefault()
            ?? throw new LmAdaptException("BadTokens", "-Token is empty. Give the acoustic model's tokens, or their file.");
        return new(Run(job => TokenFile.Read(path, job)), path);
    }

    private void Decode(LanguageModel? model)
    {
        var choices = new SearchChoices { Beam = Beam, LmFactor = LmFactor, InsertionPenalty = InsertionPenalty };
        SearchOptions options = choices.ApplyTo(CtcDecoder.DefaultOptions(hasModel: model is not null));
        string? folder = LatticeDirectory is null ? null : ResolveNewPath(LatticeDirectory);
        if (folder is not null && !ShouldProcess(folder, "Write alternatives")) folder = null;
        if (folder is not null) CreateFolder(folder);

        var decoder = new CtcDecoder(tokens, model, options, FrameDuration);
        CtcResult result = Run(job =>
            decoder.Decode(files, folder is null ? null : (id, found) => Alternatives.Write(found, folder, id, 0, NBest, job), job));
        foreach (LmAdaptException failure in result.Failures) WriteError(ErrorRecords.Of(failure));
        WriteObject(result.Transcript);
    }
}
