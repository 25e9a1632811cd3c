using System.Text;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "SpeechRecognition")]
[OutputType(typeof(Transcript))]
public sealed class InvokeSpeechRecognitionCommand : RecognizerCmdlet
{
    private IReadOnlyList<string> audio = [];
    private RecognitionOptions options = RecognitionOptions.Default;

    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public ModelInput? Model { get; set; }

    [Parameter(Mandatory = true, Position = 0)]
    [SupportsWildcards]
    public PathInput Audio { get; set; } = null!;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LatticeDirectory { get; set; }

    [Parameter]
    [ValidateRange(1, 10000)]
    public int? NBest { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    public int? Beam { get; set; }

    [Parameter]
    [ValidateRange(0.0, 100.0)]
    public double? LmFactor { get; set; }

    [Parameter]
    [ValidateRange(-100.0, 100.0)]
    public double? InsertionPenalty { get; set; }

    [Parameter]
    public TranscriptInput? TuneOn { get; set; }

    [Parameter]
    public TranscriptFormat OutputFormat { get; set; }

    [Parameter]
    [EncodingName]
    [ArgumentCompleter(typeof(EncodingCompleter))]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter KeepVariant { get; set; }

    private protected override void Begin()
    {
        if (NBest is not null && LatticeDirectory is null)
        {
            throw new LmAdaptException("InvalidDecoderArguments", "-NBest needs a folder for its lists. Give -LatticeDirectory.");
        }

        audio = ResolveAudio(Audio);
        options = OpenOptions() with
        {
            LatticeFolder = LatticeDirectory is null ? null : ResolveNewPath(LatticeDirectory),
            OutputFormat = OutputFormat,
            Encoding = Encoding,
            KeepVariants = KeepVariant,
            Search = new()
            {
                Beam = Beam,
                LmFactor = LmFactor,
                InsertionPenalty = InsertionPenalty,
                TuneOn = TuneOn is null ? null : Open(TuneOn),
                NBest = NBest,
            },
        };
    }

    private protected override void Process()
    {
        if (Model is null) Recognize(null);
        else foreach (LanguageModel model in OpenAll(Model)) Recognize(model);
    }

    private void Recognize(LanguageModel? model) => WriteRecognition(Run(job => Recognizer.Recognize(model, audio, options, job)));
}
