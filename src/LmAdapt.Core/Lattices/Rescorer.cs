using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Searches lattices with a model, or with their own LM scores. A model with a cache goes through each talk in order.
/// </summary>
internal sealed class Rescorer
{
    private const double LeastCount = 1e-4;
    private const double UsualUnknownShare = 0.2;

    private readonly LanguageModel? model;
    private readonly Job job;

    public Rescorer(IReadOnlyList<Lattice> lattices, LanguageModel? model, Job job)
    {
        Lattices = lattices;
        this.model = model;
        this.job = job;
        RequireDistinctIds();
        RequireUsableScores();
        if (model is not null) WarnOfUnknownWords(model);
    }

    public IReadOnlyList<Lattice> Lattices { get; }

    public static IEnumerable<string> Words(Lattice lattice, int[] links) =>
        links.Select(link => lattice.Vocabulary[lattice.Links[link].Word]);

    /// <summary>The best path of each lattice, with word times and with posterior probabilities as confidences.</summary>
    public Transcript BestPaths(RescoringOptions options)
    {
        var utterances = new Utterance[Lattices.Count];
        Visit(options, "Rescoring", (index, expanded, weights) =>
        {
            Lattice lattice = expanded.Lattice;
            int[] path = expanded.BestPath(weights).Links;
            double[] posteriors = expanded.Posteriors(weights);
            IEnumerable<WordDetail> details = path.Select(link => Detail(lattice, link, posteriors));
            (string, WordDetail)[] words = [.. Words(lattice, path).Zip(details, (word, detail) => (word, detail))];
            utterances[index] = new Utterance(lattice.Id, []).WithWords([.. words]);
        });
        return new(model is null ? "lattices" : $"rescored with {model.Name}", utterances);
    }

    /// <summary>A one-word sentence for each word of each lattice, weighted by its expected count. Each talk is a document.</summary>
    public Corpus WordCounts(RescoringOptions options)
    {
        var counts = new double[Lattices.Count][];
        Visit(options, "Counting words", (index, expanded, weights) => counts[index] = ExpectedCounts(expanded, weights));

        var sentences = new List<Utterance>();
        var sentenceWeights = new List<double>();
        foreach (IGrouping<string, int> talk in Talks())
        {
            foreach (int index in talk)
            {
                for (int word = 0; word < counts[index].Length; word++)
                {
                    if (!(counts[index][word] >= LeastCount)) continue;
                    Utterance sentence = Utterance.OfPosition(talk.Key, sentences.Count + 1, [Lattices[index].Vocabulary[word]]);
                    sentences.Add(sentence with { Talk = talk.Key });
                    sentenceWeights.Add(counts[index][word]);
                }
            }
        }

        var words = new Transcript("posterior word counts", sentences);
        return new(words.Name, words.ToCorpus().Read(job).WithWeights([.. sentenceWeights]));
    }

    /// <summary>
    /// Expands every lattice and hands it, with its index and its weights, to <paramref name="visit"/>, on any thread.
    /// </summary>
    public void Visit(RescoringOptions options, string stage, Action<int, ExpandedLattice, PathWeights> visit)
    {
        bool learns = model is { HasMemory: true };
        int[][] runs = learns ? [.. Talks().Select(talk => talk.ToArray())] : [.. Lattices.Select((_, index) => new[] { index })];
        Transcript? supervision = options.Supervision?.AsReference();
        int started = -1;
        job.For(runs.Length, run =>
        {
            RunningModel? running = model is null ? null : new(model);
            foreach (int index in runs[run])
            {
                job.Progress(stage, (double)Interlocked.Increment(ref started) / Lattices.Count);
                Lattice lattice = Lattices[index];
                PathWeights weights = options.For(lattice);
                ExpandedLattice expanded = running is null
                    ? ExpandedLattice.Unchanged(lattice)
                    : ExpandedLattice.Expand(lattice, running.Current, weights, options.Beam ?? double.PositiveInfinity, job);
                visit(index, expanded, weights);
                if (learns) running!.Learn(WordsToLearn(expanded, weights, supervision));
            }
        });
    }

    private static IReadOnlyList<string> WordsToLearn(ExpandedLattice expanded, PathWeights weights, Transcript? supervision) =>
        supervision is null
            ? [.. Words(expanded.Lattice, expanded.BestPath(weights).Links)]
            : LatticeReference.Words(supervision, expanded.Lattice);

    private static double[] ExpectedCounts(ExpandedLattice expanded, PathWeights weights)
    {
        double[] posteriors = expanded.Posteriors(weights);
        LatticeLink[] links = expanded.Lattice.Links;
        var counts = new double[expanded.Lattice.Vocabulary.Size];
        for (int link = 0; link < links.Length; link++)
        {
            if (links[link].IsWord) counts[links[link].Word] += posteriors[link];
        }

        return counts;
    }

    // A word's confidence gathers all links that put it at the same moment: they differ only in their neighbours or exact times.
    private static WordDetail Detail(Lattice lattice, int chosenLink, double[] posteriors)
    {
        LatticeLink chosen = lattice.Links[chosenLink];
        double start = lattice.Times[chosen.From];
        double end = lattice.Times[chosen.To];
        double middle = (start + end) / 2;
        double confidence = 0;
        for (int i = 0; i < posteriors.Length; i++)
        {
            LatticeLink link = lattice.Links[i];
            if (link.Word != chosen.Word) continue;
            bool covers = lattice.Times[link.From] <= middle && middle < lattice.Times[link.To];
            if (covers || link == chosen) confidence += posteriors[i];
        }

        bool hasTimes = !double.IsNaN(middle) && !lattice.Header.HasRoughTimes;
        return hasTimes ? new(start, end, Math.Min(1, confidence)) : new(null, null, Math.Min(1, confidence));
    }

    // Shorter ids first puts talk-9 before talk-10.
    private IEnumerable<IGrouping<string, int>> Talks() => Enumerable.Range(0, Lattices.Count)
        .OrderBy(index => Lattices[index].Id.Length)
        .ThenBy(index => Lattices[index].Id, StringComparer.Ordinal)
        .GroupBy(index => Utterance.TalkOf(Lattices[index].Id));

    private void RequireDistinctIds()
    {
        if (Lattices.GroupBy(lattice => lattice.Id).FirstOrDefault(group => group.Count() > 1) is not { } twice) return;
        throw new LmAdaptException(
            "DuplicateUtterance", $"Two lattices have the id '{twice.Key}'. Give each utterance its own name.");
    }

    private void RequireUsableScores()
    {
        if (model is null && Lattices.Any(lattice => !lattice.HasLmScores))
        {
            throw new LmAdaptException("NoLmScores", "The lattices have no LM scores of their own. Give a -Model.");
        }

        if (model is not null && Lattices.Any(lattice => lattice.Header.HasGraphScores && lattice.Remainders is null))
        {
            throw new LmAdaptException(
                "FirstPassModelNeeded",
                "Kaldi's lattices mix the language model's scores with the lexicon's, so the old model must be subtracted first. "
                + "Read them with Import-Lattice -FirstPassModel and the decoder's lang folder, G.fst or ARPA file.");
        }
    }

    private void WarnOfUnknownWords(LanguageModel known)
    {
        int[] ids = [.. Lattices.SelectMany(lattice => lattice.MapTo(known.Vocabulary).Skip(Vocabulary.FirstWord))];
        double share = ids.Count(id => id == Vocabulary.Unknown) / Math.Max(1.0, ids.Length);
        if (share <= UsualUnknownShare) return;
        job.Warn(FormattableString.Invariant($"{known.Name} lacks {100 * share:0}% of the lattices' words, which score as <unk>. ")
            + "Check that both use the same case and spelling.");
    }
}
