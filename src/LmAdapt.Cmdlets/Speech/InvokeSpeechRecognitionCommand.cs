using System.Text;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "SpeechRecognition")]
[OutputType(typeof(Transcript))]
public sealed class InvokeSpeechRecognitionCommand : RecognizerCmdlet, IDisposable
{
    private AudioSet? audio;
    private Recognizer? recognizer;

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

    void IDisposable.Dispose()
    {
        Dispose();
        audio?.Dispose();
        recognizer?.Dispose();
    }

    private protected override void Begin()
    {
        if (NBest is not null && LatticeDirectory is null)
        {
            throw new LmAdaptException("InvalidDecoderArguments", "-NBest needs a folder for its lists. Give -LatticeDirectory.");
        }

        RecognitionOptions options = OpenOptions() with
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
        audio = new(AudioFile.Find(ResolveAudio(Audio)));
        recognizer = Run(job => Recognizer.Open(options, job));
    }

    private protected override void Process()
    {
        LanguageModel?[] models = Model is null ? [null] : [.. OpenAll(Model)];

        // Models that follow share the reading of the audio, and the encoder's work.
        audio!.IsDecodedAgain = MyInvocation.ExpectingInput || models.Length > 1;
        foreach (LanguageModel? model in models) WriteRecognition(Run(job => recognizer!.Recognize(model, audio, job)));
    }
}
