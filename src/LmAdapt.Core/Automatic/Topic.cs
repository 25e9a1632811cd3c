using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A block of a talk, and the topic of the rest of the talk.</summary>
internal sealed record Fold(Talk Block, Topic Topic);

/// <summary>What a text is about: the passages nearest to it, in tiers of growing size, and the word shares of those and of the text.</summary>
internal sealed class Topic
{
    // The background keeps a part of the topic whatever the held-out words say, so that no word drops far.
    private const double BackgroundBonus = 0.1;

    // In words.
    private static readonly int[] PoolTiers = [15_000, 100_000, 600_000];
    private static readonly int[] CorpusTiers = [30_000, 200_000];

    private readonly List<WordSource> sources = [];

    public Topic(Talk talk, SharedSources shared, AutoSettings settings, Job job)
    {
        Talk = talk;
        sources.Add(new(shared.Background.Unigram, BackgroundBonus));
        double[] discounted = Array.ConvertAll(talk.Counts, count => count - (settings.Discount * Math.Min(count, 1)));
        sources.Add(new(new(talk.Vocabulary, discounted), 0));
        if (shared.Pool is { } pool)
        {
            Similarities = pool.Passages.Similarities(talk, job);
            SentenceList[] tiers = Tiers(pool.Passages, Similarities, PoolTiers);
            sources.AddRange(tiers.Select(tier => new WordSource(Unigram.Of(tier, job), settings.TierBonus)));
            sources.Add(new(pool.Unigram, settings.TierBonus));
            Near = tiers[1];
            Wide = tiers[2];
        }

        if (shared.Corpus is { } corpus)
        {
            SentenceList[] tiers = Tiers(corpus, corpus.Similarities(talk, job), CorpusTiers);
            sources.AddRange(tiers.Select(tier => new WordSource(Unigram.Of(tier, job), 0)));
        }
    }

    public Talk Talk { get; }

    /// <summary>The cosine of each passage of the pool with the text.</summary>
    public double[] Similarities { get; } = [];

    /// <summary>The pool's middle tier.</summary>
    public SentenceList? Near { get; }

    /// <summary>The pool's widest tier.</summary>
    public SentenceList? Wide { get; }

    /// <summary>The weight of each source of word shares: fitted by EM to blocks that the topics have not seen, plus its bonus.</summary>
    public static double[] Weigh(IReadOnlyList<Fold> folds, Job job)
    {
        List<WordSource> sources = folds[0].Topic.sources;
        double[][] probabilities = [.. sources.Select((_, source) => folds.SelectMany(fold => Predict(fold, source)).ToArray())];
        double[] prior = [.. sources.Select(_ => 1.0 / sources.Count)];
        double[] fitted = ExpectationMaximization.Weights(probabilities, Ranking.Identity(probabilities[0].Length), job, prior);
        double[] weights = [.. fitted.Select((weight, source) => weight + sources[source].Bonus)];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The share that the topic gives each word of a vocabulary.</summary>
    public double[] Shares(double[] weights, Vocabulary vocabulary)
    {
        var mixed = new double[vocabulary.Size];
        for (int source = 0; source < weights.Length; source++)
        {
            double[] shares = sources[source].Unigram.Over(vocabulary);
            for (int word = Vocabulary.FirstWord; word < mixed.Length; word++) mixed[word] += weights[source] * shares[word];
        }

        return mixed;
    }

    /// <summary>One source's share for each running word of the fold's block.</summary>
    private static IEnumerable<double> Predict(Fold fold, int source)
    {
        SentenceList block = fold.Block.Sentences;
        double[] shares = fold.Topic.sources[source].Unigram.Over(block.Vocabulary);
        return Enumerable.Range(0, block.Count).SelectMany(sentence => block.Words(sentence).ToArray()).Select(word => shares[word]);
    }

    // In a small corpus the tiers shrink together, so that the widest is still a choice: a third of the whole.
    private static SentenceList[] Tiers(Passages passages, double[] similarities, int[] sizes)
    {
        SentenceList text = passages.Text;
        int[] order = passages.Order(similarities);
        double scale = Math.Min(1, text.WordCount / (3.0 * sizes[^1]));
        return Array.ConvertAll(sizes, size => Ranking.View(text, Ranking.Head(text, order, (long)Math.Ceiling(size * scale))));
    }

    /// <param name="Bonus">Added to the source's fitted weight.</param>
    private sealed record WordSource(Unigram Unigram, double Bonus);
}
