using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Searches files of CTC scores with a language model, or none. A file that cannot be used does not stop the others.</summary>
/// <param name="frameSeconds">The time from one frame to the next. Without it, words have no times.</param>
internal sealed class CtcDecoder(CtcTokens tokens, LanguageModel? model, SearchOptions options, double? frameSeconds = null)
{
    // Lattices need times, so without a frame's length they count frames as HTK does.
    private const double NominalFrameSeconds = 0.01;

    private readonly Dictionary<(int Columns, int Blank), (TokenSet, SearchSpace)> spaces = [];

    /// <summary>The weights and limits that are usual for CTC. Nothing is added for a word unless a model takes something away.</summary>
    public static SearchOptions DefaultOptions(bool hasModel) => new()
    {
        Beam = 100,
        LmFactor = 0.5,
        InsertionPenalty = hasModel ? 1.5 : 0,
        LeastTokenScore = -5,
        ScoreMargin = 10,
        UnknownWordLog10 = -5,
        ConfidenceScale = 1,
    };

    /// <param name="onDecoded">Gets each utterance's id and alternatives, on any thread.</param>
    public CtcResult Decode(IReadOnlyList<string> paths, Action<string, Decoding>? onDecoded, Job job)
    {
        var utterances = new List<Utterance>[paths.Count];
        var failures = new LmAdaptException?[paths.Count];
        int done = 0;
        job.For(paths.Count, index =>
        {
            job.Progress("Decoding", (double)Volatile.Read(ref done) / paths.Count);
            try
            {
                utterances[index] = DecodeFile(paths[index], onDecoded, job);
            }
            catch (LmAdaptException error) when (paths.Count > 1 && error.Path == paths[index])
            {
                failures[index] = error;
                utterances[index] = [];
            }

            Interlocked.Increment(ref done);
        });

        if (failures.All(failure => failure is not null)) throw failures[0]!;
        var transcript = new Transcript(model?.Name ?? "No language model", utterances.SelectMany(file => file));
        return new(transcript, [.. failures.OfType<LmAdaptException>()]);
    }

    /// <summary>Searches one matrix, which it changes.</summary>
    public Decoding Decode(ScoreMatrix scores, string path, Job job)
    {
        scores = tokens.Orient(scores, path, job).WithoutPadding();
        if (scores.Rows == 0) throw EmissionFile.Bad("No frame prefers any token. Save the acoustic model's output again.", path);
        scores.Normalize(path);
        (TokenSet columns, SearchSpace space) = SpaceFor(scores.Columns, tokens.FindBlank(scores, path, job), job);
        double frame = frameSeconds ?? NominalFrameSeconds;
        return space.Search(new CtcScorer(scores, columns, options), new(0, frame, scores.Rows * frame), job);
    }

    private List<Utterance> DecodeFile(string path, Action<string, Decoding>? onDecoded, Job job)
    {
        IReadOnlyList<ScoreMatrix> matrices = EmissionFile.Read(path, job);
        string name = TranscriptDetector.TalkOf(path);
        var utterances = new List<Utterance>();
        foreach (ScoreMatrix matrix in matrices)
        {
            string id = matrices.Count == 1 ? name : FormattableString.Invariant($"{name}-{utterances.Count + 1:0000}");
            Decoding found = Decode(matrix, path, job);
            if (found.Words.Count == 0) job.Warn($"{path}: No word was found in {id}. The recording may be silent.");
            onDecoded?.Invoke(id, found);
            IEnumerable<(string, WordDetail)> words = frameSeconds is null
                ? found.Words.Select(word => (word.Word, word.Detail with { Start = null, End = null }))
                : found.Words;
            utterances.Add(new Utterance(id, []) { Path = path }.WithWords([.. words]));
        }

        return utterances;
    }

    private (TokenSet, SearchSpace) SpaceFor(int columns, int blank, Job job)
    {
        lock (spaces)
        {
            if (spaces.TryGetValue((columns, blank), out (TokenSet, SearchSpace) known)) return known;
            TokenSet set = tokens.ForColumns(columns, blank, job);
            return spaces[(columns, blank)] = (set, new(set, model, options, job));
        }
    }
}

/// <summary>The transcript of the files that could be decoded, and the faults of the others.</summary>
internal sealed record CtcResult(Transcript Transcript, IReadOnlyList<LmAdaptException> Failures);
