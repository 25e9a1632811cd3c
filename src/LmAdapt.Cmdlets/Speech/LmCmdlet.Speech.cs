using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

/// <summary>Transcripts or paths. Strings that come down the pipeline are utterances.</summary>
public sealed class TranscriptInput(object? value) : Input(value)
{
    public TranscriptInput()
        : this(null)
    {
    }
}

/// <summary>Lexicons or paths.</summary>
public sealed class LexiconInput(object? value) : Input(value)
{
    public LexiconInput()
        : this(null)
    {
    }
}

// Opens the arguments of the speech cmdlets.
public abstract partial class LmCmdlet
{
    private readonly List<Transcript> collectedTranscripts = [];
    private readonly List<string> collectedUtterances = [];

    /// <summary>One transcript of everything in the argument.</summary>
    private protected Transcript Open(TranscriptInput input) =>
        Transcript.Concatenate([.. input.Items.SelectMany(item => OpenTranscripts(item))]);

    private protected Lexicon? Open(LexiconInput? input) =>
        input is null || input.Items.Count == 0 ? null : Lexicon.Concatenate([.. input.Items.SelectMany(OpenLexicons)]);

    /// <summary>
    /// Call in <see cref="Process"/> with a pipeline parameter; <see cref="CollectedTranscripts"/> then has one for each
    /// object, file or folder.
    /// </summary>
    private protected void Collect(TranscriptInput input, bool areHypotheses = false)
    {
        foreach (object item in input.Items)
        {
            if (IsPiped(input) && item is string line) collectedUtterances.Add(line);
            else collectedTranscripts.AddRange(OpenTranscripts(item, areHypotheses));
        }
    }

    private protected IReadOnlyList<Transcript> CollectedTranscripts() =>
        collectedUtterances.Count > 0 ? [.. collectedTranscripts, TranscriptFile.FromLines(collectedUtterances)] : collectedTranscripts;

    /// <summary>The paths of audio. One that does not exist stays, to fail as its own utterance.</summary>
    private protected IReadOnlyList<string> ResolveAudio(PathInput audio) => [.. audio.Items.SelectMany(item =>
    {
        try
        {
            return ResolvePaths(item, "the path of audio");
        }
        catch (LmAdaptException error) when (error.Id == "FileNotFound")
        {
            return [error.Path!];
        }
    })];

    /// <summary>A program's bare name is left for PATH to resolve.</summary>
    private protected string ResolveProgram(string program) => program.IndexOfAny(['/', '\\']) < 0 ? program : ResolveNewPath(program);

    /// <summary>
    /// Writes the transcript before the errors, which also carry it, so that stopping at an error loses no finished utterance.
    /// </summary>
    private protected void WriteRecognition(RecognitionResult result)
    {
        WriteObject(result.Transcript);
        foreach (LmAdaptException failure in result.Failures)
        {
            WriteError(new(failure, failure.Id, ErrorRecords.Of(failure).CategoryInfo.Category, result.Transcript));
        }
    }

    private IEnumerable<Lexicon> OpenLexicons(object item) => item is Lexicon lexicon
        ? [lexicon]
        : ResolveFiles(item, "a lexicon or a path").Select(path => Run(job => LexiconFile.Read(path, job)));

    private IEnumerable<Transcript> OpenTranscripts(object item, bool isHypothesis = false) => item switch
    {
        Transcript transcript => [transcript],
        Corpus corpus => [Run(job => Transcript.Of(corpus, job))],
        _ => ResolvePaths(item, "a transcript, a corpus or a path")
            .Select(path => Run(job => TranscriptFile.Read([path], new TranscriptReadOptions { IsHypothesis = isHypothesis }, job))),
    };
}
