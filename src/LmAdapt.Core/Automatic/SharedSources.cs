using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Selection;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>All that depends on the model, its corpus and the pool, but not on the talk: made once for any number of talks.</summary>
internal sealed class SharedSources
{
    private const int HighestOrder = 3;
    private const int MostImitatedWords = 1_000_000;
    private const int MostSampledWords = 2_000_000;
    private const int LeastPoolForStyle = 100_000;
    private const int MostStyleWords = 2_500_000;
    private const double StyleShare = 0.1;
    private const int MostClasses = 200;
    private const int ClusteringPasses = 4;

    private readonly Once<SentenceList> ownText;
    private readonly Once<Excerpt>? style;

    public SharedSources(BackoffModel background, Spelling spelling, AutoOptions options, Job job)
    {
        Background = new(background, new(background.Vocabulary, background.Marginal(job)));
        Order = Math.Min(HighestOrder, background.Order);
        SentenceList? corpus = options.Corpus is null ? null : spelling.Match(options.Corpus, job).Read(job).WithWeights(null);
        Corpus = corpus is null ? null : new(corpus, job);
        ownText = new(current => corpus is null ? Imitate(background, current) : Sample(corpus));

        Pool = OpenPool(spelling, options, job);
        if (Pool is not null)
        {
            UsualShares = [.. Background.Unigram.Over(Pool.Text.Vocabulary).Zip(Pool.Unigram.Shares, (own, pooled) => (own + pooled) / 2)];
            if (options.Uses(AdaptationMethod.PoolModel)) General = WholeModel(Pool, job.Quiet());
            if (Pool.WordCount >= LeastPoolForStyle) style = new(current => SentencesLikeOwn(Pool.Text, current));
        }

        if (Order > 1 && options.Uses(AdaptationMethod.ClassModel))
        {
            SentenceList text = ownText.Get(job.Quiet());
            ClassCount = Math.Clamp((int)Math.Sqrt(text.WordCount) / 4, 2, MostClasses);
            Classes = LearnClasses(text, job.Quiet());
        }
    }

    public Source Background { get; }

    /// <summary>The order of the added models: never above the background's, which the decoder is known to take.</summary>
    public int Order { get; }

    public Passages? Corpus { get; }

    public PoolIndex? Pool { get; }

    /// <summary>For each word id of the pool, the mean of its shares in the background and in the pool.</summary>
    public double[] UsualShares { get; } = [];

    /// <summary>The whole pool.</summary>
    public Source? General { get; }

    /// <summary>These hold for every talk. Only each word's share of its class follows the talk.</summary>
    public WordClasses? Classes { get; }

    public int ClassCount { get; }

    /// <summary>The pool's sentences that read most like the background; null for a small pool.</summary>
    public Excerpt? Style(Job job) => style?.Get(job);

    private static PoolIndex? OpenPool(Spelling spelling, AutoOptions options, Job job)
    {
        Corpus? given = options.Index?.Corpus ?? options.Pool;
        if (given is null) return null;
        Corpus matched = spelling.MatchPool(given, job);
        if (options.Index is null) return PoolIndex.Build(matched, job);
        if (matched == given) return options.Index;
        job.Warn($"{given.Name}: The index is not spelt as the model is, so it is built again. To save that time, "
            + "give the model to New-PoolIndex with -Model.");
        return PoolIndex.Build(matched, job);
    }

    private static SentenceList Sample(SentenceList corpus)
    {
        if (corpus.WordCount <= MostSampledWords) return corpus;
        int[] shuffled = Ranking.Shuffled(corpus.Count, new(0));
        return Ranking.View(corpus, Ranking.Head(corpus, shuffled, MostSampledWords));
    }

    // Without the training text, what the model says stands in for it: about as many words as the model has n-grams.
    private static SentenceList Imitate(BackoffModel model, Job job)
    {
        const int TrialSentences = 200;
        const int LongestSentence = 200;
        using var sampler = new SentenceSampler(model, job);
        long wantedTokens = Math.Min(MostImitatedWords, model.Trie.NodeCount);
        long trialTokens = sampler.Sample(0, TrialSentences, LongestSentence, 0).TokenCount;
        long sentences = Math.Max(TrialSentences, wantedTokens * TrialSentences / trialTokens);
        return sampler.Sample(0, (int)sentences, LongestSentence, 0);
    }

    private Source WholeModel(PoolIndex pool, Job job)
    {
        if (pool.Model.Order == Order) return new(pool.Model, pool.Unigram);
        var options = new EstimationOptions { Order = Order, Vocabulary = pool.Model.Vocabulary };
        return new(Estimator.Estimate(pool.Text, options, job), pool.Unigram);
    }

    private Excerpt SentencesLikeOwn(SentenceList pool, Job job)
    {
        using NativeArray<double> scores = CrossEntropyDifference.Score(pool, ownText.Get(job), job, samples: 1);
        SentenceList chosen = Ranking.Lowest(pool, scores, Math.Min(StyleShare, (double)MostStyleWords / pool.WordCount), job);
        var source = Source.Of(chosen, Unigram.Of(chosen, job), Order, isLean: false, job);
        string detail = Excerpt.Describe(chosen.WordCount, "of pool sentences like the model's");
        return new("Style", source.Unigram, AutoSettings.NewSpeech.Style, new(() => source)) { Detail = detail };
    }

    // Kneser-Ney's class bigrams are flat, as nearly every class follows every other; a back-off model leans on just those.
    private WordClasses LearnClasses(SentenceList text, Job job)
    {
        var options = new ClassOptions
        {
            ClassCount = ClassCount,
            Order = Order,
            Iterations = ClusteringPasses,
            Smoothing = Smoothing.AbsoluteDiscounting,
        };
        return ClassEstimator.Learn(text, null, options, job);
    }
}
