using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>What the search found in one utterance: the best words, and the alternatives.</summary>
internal sealed class Decoding
{
    // A transducer gives a piece at one frame. A word is taken to last until the next starts, but no longer than this after its last piece.
    private const double LongestTailSeconds = 0.3;

    private readonly WordGraph graph;
    private readonly FrameClock clock;
    private readonly LatticeHeader header;

    public Decoding(WordGraph graph, FrameClock clock, SearchOptions options, bool hasLmScores)
    {
        this.graph = graph;
        this.clock = clock;
        header = new(hasLmScores ? options.LmFactor : null, options.InsertionPenalty, hasLmScores) { HasSpellingScores = hasLmScores };

        Step[] path = graph.BestPath();
        double[] confidences = graph.Confidences(path, options.ConfidenceScale);
        var words = new (string, WordDetail)[path.Length];
        for (int i = 0; i < path.Length; i++)
        {
            double nextStart = i + 1 < path.Length ? clock.TimeOf(path[i + 1].FirstFrame) : clock.Duration;
            double end = Math.Round(Math.Min(nextStart, clock.TimeOf(path[i].LastFrame + 1) + LongestTailSeconds), 3);
            words[i] = (graph.TextOf(path[i]), new(clock.TimeOf(path[i].FirstFrame), end, Math.Round(confidences[i], 4)));
        }

        Words = words;
    }

    /// <summary>The best words, as <see cref="Utterance.WithWords"/> takes them. Times are seconds from the utterance's start.</summary>
    public IReadOnlyList<(string Word, WordDetail Detail)> Words { get; }

    public string Text => string.Join(" ", Words.Select(word => word.Word));

    /// <summary>The natural-log score of the best words.</summary>
    public double Score => graph.BestScore;

    /// <summary>The best distinct texts, best first.</summary>
    public IReadOnlyList<ScoredText> NBest(int count) => graph.Best(count);

    /// <summary>The alternatives as a lattice. Its acoustic scores are without a transducer's own language model.</summary>
    /// <param name="offset">Seconds to add to every time.</param>
    public Lattice ToLattice(string id, double offset = 0)
    {
        IReadOnlyList<Step> steps = graph.Steps;
        var builder = new LatticeBuilder(null, []);
        builder.AddNode(offset);
        for (int at = 1; at < steps.Count; at++)
        {
            Step step = steps[at];
            builder.AddNode(offset + clock.TimeOf(step.LastFrame + 1));
            int word = step.IsWord ? builder.Word(graph.TextOf(step)) : LatticeLink.NoWord;
            double notAcoustic = (header.LmFactor.GetValueOrDefault() * step.Language) + (step.IsWord ? header.InsertionPenalty!.Value : 0);
            builder.AddLink(new(step.Previous, at, word, step.Language, step.Score - steps[step.Previous].Score - notAcoustic), 0);
            if (step.IsJoin) builder.AddLink(new(step.Other, at, LatticeLink.NoWord, 0, step.Score - step.Loss - steps[step.Other].Score), 0);
        }

        return builder.Build(id, WordTrail.Origin, steps.Count - 1, header);
    }
}
