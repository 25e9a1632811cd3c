using LmAdapt.Adaptation;
using LmAdapt.Speech;
using LmAdapt.Storage;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "AdaptiveRecognition")]
[OutputType(typeof(AdaptedTranscript))]
public sealed class InvokeAdaptiveRecognitionCommand : RecognizerCmdlet, IDisposable
{
    private AdaptiveRecognizer? recognizer;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [SupportsWildcards]
    public PathInput Audio { get; set; } = null!;

    [Parameter]
    [ValidateNotNull]
    public ModelInput? Model { get; set; }

    [Parameter]
    public CorpusInput? Text { get; set; }

    [Parameter]
    public TermInput? Term { get; set; }

    [Parameter]
    public CorpusInput? Pool { get; set; }

    [Parameter]
    [ValidateRange(1, 10)]
    public int Iteration { get; set; } = 1;

    void IDisposable.Dispose()
    {
        Dispose();
        recognizer?.Dispose();
    }

    private protected override void Begin()
    {
        RecognitionOptions recognition = OpenOptions();
        PoolIndex? index = Pool is null ? null : OpenIndex(Pool);
        var options = new AdaptiveOptions
        {
            AcousticModel = recognition.AcousticModel,
            Recognition = recognition,
            Model = Model is null ? null : Open(Model),
            Text = Text is null ? null : Open(Text),
            TermList = Open(Term),
            Pool = Pool is null || index is not null ? null : Open(Pool),
            Index = index,
            Iterations = Iteration,
        };
        recognizer = Run(job => new AdaptiveRecognizer(options, job));
    }

    private protected override void Process()
    {
        IReadOnlyList<string> paths = ResolveAudio(Audio);
        foreach (string path in paths)
        {
            Attempt(path, paths.Count > 1, () =>
            {
                IReadOnlyList<Recording> found = Run(job => Recording.Find(path, job));
                foreach (Recording recording in found) Attempt(recording.Path, found.Count > 1, () => Recognize(recording));
            });
        }
    }

    private void Recognize(Recording recording)
    {
        RecognitionResult result = Run(job => recognizer!.Recognize(recording, job));

        // The transcript usually goes straight on to a file, so what changed is said beside it.
        WriteInformation(new HostInformationMessage { Message = ((AdaptedTranscript)result.Transcript).Summary }, ["PSHOST"]);
        WriteRecognition(result);
    }

    /// <summary>In a batch, a fault in one recording is that recording's error. A fault in the models or texts ends the command.</summary>
    private void Attempt(string path, bool isInBatch, Action work)
    {
        try
        {
            work();
        }
        catch (LmAdaptException error) when (isInBatch && error.Path is not null && error.Path.StartsWith(path, StringComparison.Ordinal))
        {
            WriteError(ErrorRecords.Of(error));
        }
    }

    private PoolIndex? OpenIndex(CorpusInput input) => input.Items switch
    {
        [PoolIndex index] => index,
        [string or FileInfo] when ResolvePaths(input.Items[0]) is [{ } path] && File.Exists(path) && StoreFile.Recognizes(path) =>
            Run(job => PoolIndex.Open(path, job)),
        _ => null,
    };
}
