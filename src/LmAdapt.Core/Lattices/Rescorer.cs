using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

internal sealed record RescoringOptions
{
    /// <summary>PocketSphinx's weight for its own lattice search.</summary>
    public const double DefaultLmFactor = 9.5;

    /// <summary>Null for what each lattice states, or else <see cref="DefaultLmFactor"/>.</summary>
    public double? LmFactor { get; init; }

    /// <summary>Null for what each lattice states, or else 0.</summary>
    public double? InsertionPenalty { get; init; }

    /// <summary>Null for an exact search.</summary>
    public double? Beam { get; init; }

    /// <summary>What a cache learns after each utterance; null for the best path.</summary>
    public Transcript? Supervision { get; init; }

    public PathWeights For(Lattice lattice) =>
        new(LmFactor ?? (lattice.LmFactor > 0 ? lattice.LmFactor.Value : DefaultLmFactor), InsertionPenalty ?? lattice.InsertionPenalty ?? 0);

    public RescoringOptions With(PathWeights weights) => this with { LmFactor = weights.LmFactor, InsertionPenalty = weights.InsertionPenalty };
}

/// <summary>Searches lattices with a model, or with their own LM scores if there is none. A model with a cache goes through each talk in order.</summary>
internal sealed class Rescorer
{
    private const double LeastCount = 1e-4, UsualUnknownShare = 0.2;

    private readonly LanguageModel? model;
    private readonly Job job;

    public Rescorer(IReadOnlyList<Lattice> lattices, LanguageModel? model, Job job)
    {
        (Lattices, this.model, this.job) = (lattices, model, job);
        if (lattices.GroupBy(lattice => lattice.Id).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new LmAdaptException("DuplicateUtterance", $"Two lattices have the id '{twice.Key}'. Give each utterance's file its own name.");
        }

        if (model is not null) WarnOfUnknownWords(model);
        else if (lattices.Any(lattice => !lattice.HasLmScores)) throw new LmAdaptException("NoLmScores", "The lattices have no LM scores of their own. Give a -Model.");
    }

    public IReadOnlyList<Lattice> Lattices { get; }

    public static IEnumerable<string> Words(Lattice lattice, int[] links) => links.Select(link => lattice.Vocabulary[lattice.Links[link].Word]);

    /// <summary>The best path of each lattice, with word times and with posterior probabilities as confidences.</summary>
    public Transcript BestPaths(RescoringOptions options)
    {
        var utterances = new Utterance[Lattices.Count];
        Visit(options, "Rescoring", (index, expanded, weights) =>
        {
            Lattice lattice = expanded.Lattice;
            int[] path = expanded.BestPath(weights).Links;
            double[] posteriors = expanded.Posteriors(weights);
            utterances[index] = new Utterance(lattice.Id, []).WithWords([.. Words(lattice, path).Zip(path, (word, link) => (word, Detail(lattice, lattice.Links[link], posteriors)))]);
        });
        return new(model is null ? "lattices" : $"rescored with {model.Name}", utterances);
    }

    /// <summary>A corpus with a one-word sentence for each word of each lattice, weighted by its expected count. Each talk is a document.</summary>
    public Corpus WordCounts(RescoringOptions options)
    {
        var counts = new double[Lattices.Count][];
        Visit(options, "Counting words", (index, expanded, weights) =>
        {
            double[] posteriors = expanded.Posteriors(weights), own = counts[index] = new double[expanded.Lattice.Vocabulary.Size];
            LatticeLink[] links = expanded.Lattice.Links;
            for (int link = 0; link < links.Length; link++)
            {
                if (links[link].IsWord) own[links[link].Word] += posteriors[link];
            }
        });
        (string Talk, string Word, double Count)[] entries = [.. Talks().SelectMany(talk => talk.SelectMany(index => counts[index]
            .Select((count, word) => (talk.Key, Lattices[index].Vocabulary[word], count))
            .Where(entry => entry.count >= LeastCount)))];
        var words = new Transcript("posterior word counts", entries.Select((entry, index) => Utterance.OfPosition(entry.Talk, index + 1, [entry.Word]) with { Talk = entry.Talk }));
        return new(words.Name, words.ToCorpus().Read(job).WithWeights([.. entries.Select(entry => entry.Count)]));
    }

    /// <summary>Expands every lattice and hands it, with its index and its weights, to <paramref name="visit"/>, on any thread.</summary>
    public void Visit(RescoringOptions options, string stage, Action<int, ExpandedLattice, PathWeights> visit)
    {
        int[][] runs = model is { HasMemory: true } ? [.. Talks().Select(talk => talk.ToArray())] : [.. Lattices.Select((_, index) => new[] { index })];
        int done = 0;
        job.For(runs.Length, run =>
        {
            RunningModel? running = model is null ? null : new(model);
            foreach (int index in runs[run])
            {
                job.Progress(stage, (Interlocked.Increment(ref done) - 1.0) / Lattices.Count);
                Lattice lattice = Lattices[index];
                PathWeights weights = options.For(lattice);
                ExpandedLattice expanded = running is null ? ExpandedLattice.Unchanged(lattice) : ExpandedLattice.Expand(lattice, running.Current, weights, options.Beam ?? double.PositiveInfinity, job);
                visit(index, expanded, weights);
                if (model is not { HasMemory: true }) continue;
                running!.Learn(options.Supervision is { } truth ? LatticeReference.Words(truth, lattice) : [.. Words(lattice, expanded.BestPath(weights).Links)]);
            }
        });
    }

    // A word's confidence gathers all links that put it at the same moment: they differ only in their neighbours or exact times.
    private static WordDetail Detail(Lattice lattice, LatticeLink chosen, double[] posteriors)
    {
        double start = lattice.Times[chosen.From], end = lattice.Times[chosen.To], middle = (start + end) / 2, confidence = 0;
        for (int i = 0; i < posteriors.Length; i++)
        {
            LatticeLink link = lattice.Links[i];
            if (link.Word == chosen.Word && (link == chosen || (lattice.Times[link.From] <= middle && middle < lattice.Times[link.To]))) confidence += posteriors[i];
        }

        return double.IsNaN(middle) ? new(null, null, Math.Min(1, confidence)) : new(start, end, Math.Min(1, confidence));
    }

    // Shorter ids first puts talk-9 before talk-10.
    private IEnumerable<IGrouping<string, int>> Talks() => Enumerable.Range(0, Lattices.Count)
        .OrderBy(index => Lattices[index].Id.Length)
        .ThenBy(index => Lattices[index].Id, StringComparer.Ordinal)
        .GroupBy(index => Utterance.TalkOf(Lattices[index].Id));

    private void WarnOfUnknownWords(LanguageModel known)
    {
        int[] ids = [.. Lattices.SelectMany(lattice => lattice.MapTo(known.Vocabulary).Skip(Vocabulary.FirstWord))];
        double share = ids.Count(id => id == Vocabulary.Unknown) / Math.Max(1.0, ids.Length);
        if (share <= UsualUnknownShare) return;
        job.Warn(FormattableString.Invariant($"{known.Name} lacks {100 * share:0}% of the lattices' words, which score as <unk>. Check that both use the same case and spelling."));
    }
}
