using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "SpeechRecognition")]
[OutputType(typeof(Transcript))]
public sealed class InvokeSpeechRecognitionCommand : ModelCmdlet
{
    private IReadOnlyList<string> audio = [];
    private RecognitionOptions options = RecognitionOptions.Default;

    [Parameter(Mandatory = true, Position = 0)]
    [SupportsWildcards]
    public PathInput Audio { get; set; } = null!;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Decoder { get; set; } = RecognitionOptions.Default.Decoder;

    [Parameter]
    [ValidateNotNull]
    public string[] ArgumentList { get; set; } = [];

    [Parameter]
    public LexiconInput? Lexicon { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? AcousticModel { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LatticeDirectory { get; set; }

    [Parameter]
    public TranscriptFormat OutputFormat { get; set; }

    [Parameter]
    public SwitchParameter KeepVariant { get; set; }

    private protected override void Begin()
    {
        audio = ResolveAudio(Audio);
        options = new()
        {
            Decoder = ResolveProgram(Decoder),
            Arguments = ArgumentList,
            Lexicon = Open(Lexicon),
            AcousticModel = AcousticModel is null ? null : ResolveNewPath(AcousticModel),
            LatticeFolder = LatticeDirectory is null ? null : ResolveNewPath(LatticeDirectory),
            WorkingFolder = SessionState.Path.CurrentFileSystemLocation.ProviderPath,
            OutputFormat = OutputFormat,
            KeepVariants = KeepVariant,
        };
    }

    private protected override void Process(LanguageModel model) => WriteRecognition(Run(job => Recognizer.Recognize(model, audio, options, job)));
}
