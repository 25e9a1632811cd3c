using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Moore and Lewis's score (2010): a sentence's cross-entropy under an in-domain model less that under a model of the pool.</summary>
internal static class CrossEntropyDifference
{
    public const int DefaultOrder = 2, DefaultSamples = 2;

    /// <summary>
    /// The difference in log10 a token for each sentence: the lower, the more like <paramref name="inDomain"/>. The pool's
    /// side is the mean over models of disjoint samples, each as large as the in-domain text and on its vocabulary.
    /// </summary>
    public static NativeArray<double> Score(
        SentenceList pool, SentenceList inDomain, Job job, int order = DefaultOrder, int seed = 0, int samples = DefaultSamples)
    {
        var options = new EstimationOptions { Order = order, Vocabulary = VocabularySelection.Select(inDomain, new(), job) };
        List<int[]> drawn = Samples(pool, inDomain.WordCount, samples, seed, job);
        SentenceList[] texts = [inDomain, .. drawn.Select(sample => pool.Select(sample).WithWeights(null))];
        var models = new BackoffModel[texts.Length];
        job.For(texts.Length, k => models[k] = Estimator.Estimate(texts[k], options, job.Quiet()));
        models = AlignedModels.Of(models, options.Vocabulary, job);
        BackoffModel[] rivals = [.. models.Skip(1)];
        NativeArray<double> scores = TextScorer.MeanOfSentences(Difference(models[0], rivals, job), pool, job);

        // A model has memorised its own sample, so it judges those sentences only if it is the only one.
        for (int k = 0; k < rivals.Length && rivals.Length > 1; k++)
        {
            BackoffModel difference = Difference(models[0], [.. rivals.Where(rival => rival != rivals[k])], job);
            using NativeArray<double> unseen = TextScorer.MeanOfSentences(difference, texts[k + 1], job);
            for (int i = 0; i < unseen.Length; i++) scores[drawn[k][i]] = unseen[i];
        }

        return scores;
    }

    /// <summary>Up to <paramref name="count"/> samples that share no sentence.</summary>
    public static List<int[]> Samples(SentenceList pool, long words, int count, int seed, Job job)
    {
        var samples = new List<int[]>();
        words = Math.Min(words, Math.Max(1, pool.WordCount / count));
        using var order = PoolOrder.Shuffled(pool.Count, new(seed), job);
        var sentences = new TextCandidates(pool, SelectionUnit.Sentence);
        for (int used = 0; samples.Count < count && used < order.Count; used += samples[^1].Length)
        {
            samples.Add(sentences.Head(order.Items.Skip(used), words));
        }

        return samples;
    }

    // On one trie, a sum of log probabilities backs off as each of them does, so one look-up a token scores all the models.
    [MethodImpl(Hot.Loop)]
    private static BackoffModel Difference(BackoffModel own, BackoffModel[] rivals, Job job)
    {
        NGramTrie trie = own.Trie;
        NativeArray<float> values = job.Allocate<float>(trie.NodeCount), backoffs = job.Allocate<float>(trie.HistoryCount);
        foreach (BackoffModel rival in rivals)
        {
            for (long node = 1; node < trie.NodeCount; node++)
            {
                values[node] += (rival.Probabilities[node] - own.Probabilities[node]) / rivals.Length;
                if (node < trie.HistoryCount) backoffs[node] += (rival.Backoffs[node] - own.Backoffs[node]) / rivals.Length;
            }
        }

        return new("difference", trie, values, backoffs, isNormalized: false);
    }
}
