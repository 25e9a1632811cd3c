using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A model with the word shares of the text behind it.</summary>
internal sealed record Source(BackoffModel Model, Unigram Unigram)
{
    /// <summary>A model of the text's words that are in <paramref name="allowed"/>. It is closed: only the background predicts <c>&lt;unk&gt;</c>.</summary>
    public static Source Of(SentenceList text, Vocabulary allowed, int order, Job job)
    {
        var unigram = Unigram.Of(text, job);
        int[] map = text.Vocabulary.MapTo(allowed);
        Vocabulary words = text.Vocabulary.Where(word => unigram.Shares[word] > 0 && map[word] != Vocabulary.Unknown).WithClosure(true);
        return new(Estimator.Estimate(text, new() { Order = order, Vocabulary = words }, job), unigram);
    }

    /// <summary>The same without the words outside <paramref name="allowed"/>. It must be rescaled before use.</summary>
    public Source Within(Vocabulary allowed, Job job)
    {
        int[] map = Model.Vocabulary.MapTo(allowed);
        return this with { Model = WordEditing.Drop(Model, Model.Vocabulary.Where(word => map[word] != Vocabulary.Unknown), job) };
    }
}

/// <summary>All that depends on the model, its corpus and the pool, but not on the talk: made once for any number of talks.</summary>
internal sealed class SharedSources
{
    private const int MostOwnWords = 1_000_000, MostStyleWords = 2_500_000, LeastPoolForStyle = 100_000, MostClasses = 200;
    private const double StyleShare = 0.1;

    public SharedSources(BackoffModel background, Spelling spelling, AutoOptions options, Job job)
    {
        Job quiet = job.Quiet();
        Background = new(background, new(background.Vocabulary, background.Marginal(job)));
        Order = Math.Min(3, background.Order);
        SentenceList? corpus = options.Corpus is null ? null : spelling.Match(options.Corpus, job).Read(job).WithWeights(null);
        Corpus = corpus is null ? null : new(corpus, job);
        Pool = OpenPool(spelling, options, job);
        var own = new Lazy<SentenceList>(() => corpus is null ? Imitate(background, quiet) : Sample(corpus));
        if (Pool is not null && options.Uses(AdaptationMethod.PoolModel))
        {
            General = Pool.Model.Order == Order ? new(Pool.Model, Pool.Unigram) : Source.Of(Pool.Text, Pool.Model.Vocabulary, Order, quiet);
        }

        if (Pool is { WordCount: >= LeastPoolForStyle } && options.Uses(AdaptationMethod.StyleModel))
        {
            double[] scores = CrossEntropyDifference.Score(Pool.Text, own.Value, quiet, samples: 1);
            SentenceList chosen = Ranking.Lowest(Pool.Text, scores, Math.Min(StyleShare, (double)MostStyleWords / Pool.WordCount));
            (Style, StyleWords) = (Source.Of(chosen, chosen.Vocabulary, Order, quiet), chosen.WordCount);
        }

        if (Order > 1 && options.Uses(AdaptationMethod.ClassModel))
        {
            ClassCount = Math.Clamp((int)Math.Sqrt(own.Value.WordCount) / 4, 2, MostClasses);
            Classes = new(own.Value, ClassCount, Order, quiet);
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

    public WordClasses? Classes { get; }

    public int ClassCount { get; }

    private static PoolIndex? OpenPool(Spelling spelling, AutoOptions options, Job job)
    {
        if ((options.Index?.Corpus ?? options.Pool) is not { } given) return null;
        Corpus matched = spelling.Match(given, job);
        if (options.Index is not null && matched == given) return options.Index;
        if (options.Index is not null) job.Warn($"{given.Name}: The index is not spelt as the model is, so it is built again. Index the output of Import-TextCorpus -Normalize.");
        return PoolIndex.Build(matched, job);
    }

    private static SentenceList Sample(SentenceList corpus) =>
        corpus.WordCount <= 2 * MostOwnWords ? corpus : Ranking.View(corpus, Ranking.Head(corpus, Ranking.Shuffled(corpus.Count, new(0)), 2 * MostOwnWords));

    // Without the training text, what the model says stands in for it: about as many words as the model has n-grams.
    private static SentenceList Imitate(BackoffModel model, Job job)
    {
        const int Trial = 200, LongestSentence = 200;
        using var sampler = new SentenceSampler(model, job);
        long tokens = Math.Min(MostOwnWords, model.Trie.NodeCount), count = tokens * Trial / sampler.Sample(0, Trial, LongestSentence, 0).TokenCount;
        return sampler.Sample(0, (int)Math.Max(Trial, count), LongestSentence, 0);
    }
}
