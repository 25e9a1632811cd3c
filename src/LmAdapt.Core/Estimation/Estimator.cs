using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Estimation;

/// <summary>Estimates back-off models, in one pass over the counts of each order.</summary>
public static class Estimator
{
    public static BackoffModel Estimate(Corpus corpus, EstimationOptions options, Job job) => Estimate(corpus.Read(job), options, job, corpus.Name);

    /// <summary>Estimates from counts, at their order or a lower one.</summary>
    public static BackoffModel Estimate(NGramCounts counts, EstimationOptions options, Job job)
    {
        Check(options);
        int minCount = options.MinCountOf(1);
        Vocabulary vocabulary = options.Vocabulary
            ?? counts.Vocabulary.Where(word => minCount <= 1 || counts.Values[NGramTrie.Unigram(word)] >= minCount);
        return Smooth(CountRows.Restrict(counts, options.Order, vocabulary, job), options, "counts", job);
    }

    internal static BackoffModel Estimate(SentenceList text, EstimationOptions options, Job job, string name = "text")
    {
        Check(options);
        Vocabulary? vocabulary = options.Vocabulary
            ?? (options.MinCountOf(1) > 1 ? VocabularySelection.Select(text, new() { MinCount = options.MinCountOf(1) }, job) : null);
        NGramCounts counts = NGramCounter.Count(text, options.Order, vocabulary, job);
        BackoffModel model = Smooth(counts, options, name, job);
        counts.FreeValues();
        if (model.Trie != counts.Trie) counts.Trie.Dispose();
        return model;
    }

    private static void Check(EstimationOptions options)
    {
        IReadOnlyList<int> least = options.MinCount;
        if (least.Count == 0 || least.Count > options.Order || least.Skip(1).Where((count, i) => count < least[i]).Any())
        {
            throw new LmAdaptException("InvalidMinCount", "-MinCount takes at most one count for each order, from unigrams up, and none may be lower than the one before: 1,1,2 drops the trigrams seen once.");
        }
    }

    private static BackoffModel Smooth(NGramCounts counts, EstimationOptions options, string name, Job job)
    {
        SmoothingMethod method = SmoothingMethods.Of(options.Smoothing);
        if (counts.IsFractional && !method.TakesFractions(areExpected: counts.Distributions is not null))
        {
            throw new LmAdaptException(
                "UnsupportedWeights",
                $"{options.Smoothing} cannot use these fractional counts. " +
                "Use -Smoothing WittenBell, or Kneser-Ney on a corpus whose weights are at most 1.");
        }

        NGramTrie trie = counts.Trie;
        using var effective = new EffectiveCounts(counts, method.CountsContexts, job);
        bool dropsNGrams = trie.Vocabulary.IsClosed || options.MinCountOf(trie.Order) > 1;
        using NativeArray<bool>? keep = dropsNGrams ? job.Allocate<bool>(trie.NodeCount) : null;
        NativeArray<float> probabilities = job.Allocate<float>(trie.NodeCount);
        NativeArray<float> backoffs = job.Allocate<float>(trie.HistoryCount);
        var model = new BackoffModel(name, trie, probabilities, backoffs);
        var fallbacks = new List<int>();
        for (int length = 1; length <= trie.Order; length++)
        {
            job.Progress($"Estimating {length}-grams", (length - 1.0) / trie.Order);
            Discounts discounts = method.Discount(effective.CountsOfCounts(length, Discounts.HighestCount, job));
            if (discounts.IsFallback) fallbacks.Add(length);
            int minCount = length > 1 ? options.MinCountOf(length) : 1;
            var level = new LevelEstimator(model, counts, effective, discounts, method, minCount, keep, probabilities, backoffs);
            IntegerArray suffixes = trie.Suffixes(job);
            trie.SweepBySuffix(length - 1, suffixes, job, histories => level.Estimate(histories, suffixes));
        }

        if (fallbacks.Count > 0)
        {
            job.Warn($"The text is too small or too regular to estimate the discounts of order {string.Join(", ", fallbacks)} from, so fixed ones are used.");
        }

        if (keep is not null) (trie, probabilities, backoffs) = Cut(trie, keep, probabilities, backoffs, job);
        return method.Interpolates ? new(name, trie, probabilities, backoffs) : BackoffSolver.Solve(name, trie, probabilities, job);
    }

    private static (NGramTrie, NativeArray<float>, NativeArray<float>) Cut(
        NGramTrie trie, NativeArray<bool> keep, NativeArray<float> probabilities, NativeArray<float> backoffs, Job job)
    {
        NGramTrie kept = trie.Filter(keep, trie.Vocabulary, job, out IntegerArray origins);
        using (origins)
        using (probabilities)
        using (backoffs)
        {
            return (kept, probabilities.Gather(origins, kept.NodeCount, job), backoffs.Gather(origins, kept.HistoryCount, job));
        }
    }
}
