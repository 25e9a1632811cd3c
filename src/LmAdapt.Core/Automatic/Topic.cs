using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>What a text is about: the passages nearest to it, in tiers of growing size, and the word shares of those and of the text.</summary>
internal sealed class Topic
{
    // The background keeps a part of the topic whatever the held-out words say, so that no word drops far.
    private const double BackgroundBonus = 0.1;
    private const int BackgroundAt = 0, FirstTierAt = 2;

    private static readonly int[] PoolTiers = [15_000, 100_000, 600_000], CorpusTiers = [30_000, 200_000];

    private readonly List<Unigram> unigrams;
    private readonly List<SentenceList> poolTiers = [];
    private readonly int poolSources;

    public Topic(Talk talk, SharedSources shared, AutoSettings settings, Job job)
    {
        Talk = talk;
        unigrams = [shared.Background.Unigram, new(talk.Vocabulary, [.. talk.Counts.Select(count => count - (settings.Discount * Math.Min(count, 1)))])];
        if (shared.Pool is { } pool)
        {
            poolTiers = Tiers(pool.Passages, PoolTiers, job, out double[] similarities);
            unigrams.AddRange([.. poolTiers.Select(tier => Unigram.Of(tier, job)), pool.Unigram]);
            (Similarities, poolSources) = (similarities, poolTiers.Count + 1);
        }

        if (shared.Corpus is { } corpus) unigrams.AddRange(Tiers(corpus, CorpusTiers, job, out _).Select(tier => Unigram.Of(tier, job)));
    }

    public Talk Talk { get; }

    /// <summary>The cosine of each passage of the pool with the text.</summary>
    public double[] Similarities { get; } = [];

    /// <summary>The pool's middle tier, and its widest.</summary>
    public SentenceList? Near => poolTiers.ElementAtOrDefault(1);

    public SentenceList? Wide => poolTiers.LastOrDefault();

    /// <summary>The weight of each source of word shares: fitted by EM to blocks that the topics have not seen, then shifted by the settings.</summary>
    public static double[] Weigh(IReadOnlyList<(Talk Block, Topic Topic)> folds, AutoSettings settings, Job job)
    {
        Topic first = folds[0].Topic;
        double[][] probabilities = [.. Enumerable.Range(0, first.unigrams.Count).Select(k => folds.SelectMany(fold =>
        {
            double[] shares = fold.Topic.unigrams[k].Over(fold.Block.Vocabulary);
            return Enumerable.Range(0, fold.Block.Sentences.Count).SelectMany(i => fold.Block.Sentences.Words(i).ToArray()).Select(word => shares[word]);
        }).ToArray())];
        double[] weights = ExpectationMaximization.Weights(
            probabilities, Ranking.Identity(probabilities[0].Length), job, [.. probabilities.Select(_ => 1.0 / probabilities.Length)]);
        weights[BackgroundAt] += BackgroundBonus;
        for (int tier = 0; tier < first.poolSources; tier++) weights[FirstTierAt + tier] += settings.TierBonus;
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The share that the topic gives each word of a vocabulary.</summary>
    public double[] Shares(double[] weights, Vocabulary vocabulary)
    {
        var mixed = new double[vocabulary.Size];
        for (int k = 0; k < weights.Length; k++)
        {
            double[] shares = unigrams[k].Over(vocabulary);
            for (int word = Vocabulary.FirstWord; word < mixed.Length; word++) mixed[word] += weights[k] * shares[word];
        }

        return mixed;
    }

    // In a small corpus the tiers shrink together, so that the widest is still a choice.
    private List<SentenceList> Tiers(Passages passages, int[] sizes, Job job, out double[] similarities)
    {
        SentenceList text = passages.Text;
        similarities = passages.Similarities(Unigram.Move(Talk.Counts, Talk.Vocabulary, text.Vocabulary), job);
        int[] order = passages.Order(similarities);
        double scale = Math.Min(1, text.WordCount / (3.0 * sizes[^1]));
        return [.. sizes.Select(size => Ranking.View(text, Ranking.Head(text, order, (long)Math.Ceiling(size * scale))))];
    }
}
