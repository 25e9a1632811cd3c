using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Add, "PronunciationVariant", DefaultParameterSetName = nameof(Audio))]
[OutputType(typeof(Transcript))]
public sealed class AddPronunciationVariantCommand : LmCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Audio))]
    public TranscriptInput? Transcript { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Audio))]
    [SupportsWildcards]
    public PathInput? Audio { get; set; }

    [Parameter(ParameterSetName = nameof(Audio))]
    public LexiconInput? Lexicon { get; set; }

    [Parameter(ParameterSetName = nameof(Audio))]
    [ValidateNotNullOrEmpty]
    public string? AcousticModel { get; set; }

    [Parameter(ParameterSetName = nameof(Audio))]
    [ValidateNotNullOrEmpty]
    public string Decoder { get; set; } = RecognitionOptions.Default.Decoder;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public PathInput? Path { get; set; }

    [Parameter(ParameterSetName = nameof(Path))]
    [ValidateNotNullOrEmpty]
    public string? Attribute { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double MinShare { get; set; }

    private protected override void Process()
    {
        if (Transcript is not null) Collect(Transcript);
    }

    private protected override void End()
    {
        RecognitionResult result = Path is null ? Align() : Read([.. Path.Items.SelectMany(item => ResolvePaths(item))]);
        WriteRecognition(result with { Transcript = Variants.WithoutRare(result.Transcript, MinShare) });
    }

    private RecognitionResult Read(string[] paths) => new(Run(job => Variants.FromReadings(paths, Attribute, job)), []);

    private RecognitionResult Align()
    {
        Transcript reference = LmAdapt.Text.Transcript.Concatenate(CollectedTranscripts());
        IReadOnlyList<string> audio = ResolveAudio(Audio!);
        var options = new RecognitionOptions
        {
            Decoder = ResolveProgram(Decoder),
            Lexicon = Open(Lexicon),
            AcousticModel = AcousticModel is null ? null : ResolveNewPath(AcousticModel),
        };
        return Run(job => ForcedAlignment.Align(reference, audio, options, job));
    }
}
