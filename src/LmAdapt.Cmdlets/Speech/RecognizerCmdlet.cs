using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that runs a recogniser.</summary>
public abstract class RecognizerCmdlet : LmCmdlet
{
    /// <summary>The variable through which a recipe's steps find the encoder's earlier work.</summary>
    internal const string EncodingsVariable = "LmAdaptSharedEncodings";

    private protected RecognizerCmdlet()
    {
    }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? AcousticModel { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Decoder { get; set; } = RecognitionOptions.Default.Decoder;

    [Parameter]
    [ValidateNotNull]
    public string[] ArgumentList { get; set; } = [];

    [Parameter]
    public LexiconInput? Lexicon { get; set; }

    private protected RecognitionOptions OpenOptions() => new()
    {
        AcousticModel = AcousticModel is null ? null : ResolveNewPath(AcousticModel),
        Decoder = ResolveProgram(Decoder),
        Arguments = ArgumentList,
        Lexicon = Open(Lexicon),
        SharedEncodings = GetVariableValue(EncodingsVariable) as SharedEncodings,
        WorkingFolder = SessionState.Path.CurrentFileSystemLocation.ProviderPath,
    };
}
