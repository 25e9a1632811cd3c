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

    public SharedSources(BackoffModel background, Spelling spelling, AutoOptions options, Job job)
    {
        Job quiet = job.Quiet();
        Background = new(background, new(background.Vocabulary, background.Marginal(job)));
        Order = Math.Min(HighestOrder, background.Order);
        SentenceList? corpus = options.Corpus is null ? null : spelling.Match(options.Corpus, job).Read(job).WithWeights(null);
        Corpus = corpus is null ? null : new(corpus, job);
        Pool = OpenPool(spelling, options, job);
        var ownText = new Lazy<SentenceList>(() => corpus is null ? Imitate(background, quiet) : Sample(corpus));

        if (Pool is not null && options.Uses(AdaptationMethod.PoolModel)) General = WholeModel(Pool, quiet);

        if (Pool is { WordCount: >= LeastPoolForStyle } && options.Uses(AdaptationMethod.StyleModel))
        {
            SentenceList chosen = SentencesLike(ownText.Value, Pool.Text, quiet);
            Style = Source.Of(chosen, chosen.Vocabulary, Order, quiet);
            StyleWords = chosen.WordCount;
        }

        if (Order > 1 && options.Uses(AdaptationMethod.ClassModel))
        {
            ClassCount = Math.Clamp((int)Math.Sqrt(ownText.Value.WordCount) / 4, 2, MostClasses);
            Classes = LearnClasses(ownText.Value, quiet);
        }
    }

    public Source Background { get; }

    /// <summary>The order of the added models: never above the background's, which the decoder is known to take.</summary>
    public int Order { get; }

    public Passages? Corpus { get; }

    public PoolIndex? Pool { get; }

    /// <summary>The whole pool.</summary>
    public Source? General { get; }

    /// <summary>The pool's sentences that read most like the background.</summary>
    public Source? Style { get; }

    public long StyleWords { get; }

    /// <summary>These hold for every talk. Only each word's share of its class follows the talk.</summary>
    public WordClasses? Classes { get; }

    public int ClassCount { get; }

    private static PoolIndex? OpenPool(Spelling spelling, AutoOptions options, Job job)
    {
        Corpus? given = options.Index?.Corpus ?? options.Pool;
        if (given is null) return null;
        Corpus matched = spelling.Match(given, job);
        if (options.Index is null) return PoolIndex.Build(matched, job);
        if (matched == given) return options.Index;
        job.Warn($"{given.Name}: The index is not spelt as the model is, so it is built again. "
            + "Index the output of Import-TextCorpus -Normalize.");
        return PoolIndex.Build(matched, job);
    }

    private static SentenceList SentencesLike(SentenceList ownText, SentenceList pool, Job job)
    {
        double[] scores = CrossEntropyDifference.Score(pool, ownText, job, samples: 1);
        return Ranking.Lowest(pool, scores, Math.Min(StyleShare, (double)MostStyleWords / pool.WordCount));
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

    private Source WholeModel(PoolIndex pool, Job job) =>
        pool.Model.Order == Order ? new(pool.Model, pool.Unigram) : Source.Of(pool.Text, pool.Model.Vocabulary, Order, job);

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
