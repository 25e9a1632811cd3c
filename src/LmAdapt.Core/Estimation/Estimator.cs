using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Estimation;

/// <summary>Estimates back-off models, in one pass over the counts of each order.</summary>
public static class Estimator
{
    /// <summary>What an estimate may free as soon as it has no more use for it.</summary>
    private enum Freeing
    {
        Nothing,
        Links,
        LinksAndText,
    }

    public static BackoffModel Estimate(Corpus corpus, EstimationOptions options, Job job) =>
        FromText(corpus.Read(job), options, corpus.Name, Freeing.Links, job);

    /// <summary>Estimates from counts, at their order or a lower one.</summary>
    public static BackoffModel Estimate(NGramCounts counts, EstimationOptions options, Job job)
    {
        Check(options);
        int minCount = options.MinCountOf(1);
        Vocabulary vocabulary = options.Vocabulary
            ?? counts.Vocabulary.Where(word => minCount <= 1 || counts.Values[NGramTrie.Unigram(word)] >= minCount);
        NGramCounts restricted = CountRows.Restrict(counts, options.Order, vocabulary, job);
        return Smooth(RawCounts.Of(restricted), options, "counts", freesLinks: false, job);
    }

    /// <summary>For a caller that has no more use for the corpus.</summary>
    internal static BackoffModel EstimateLast(Corpus corpus, EstimationOptions options, Job job) =>
        FromText(corpus.Read(job), options, corpus.Name, corpus.IsTransient ? Freeing.LinksAndText : Freeing.Links, job);

    /// <summary>For a model that others will be derived from. It keeps its suffix links for that.</summary>
    internal static BackoffModel Estimate(SentenceList text, EstimationOptions options, Job job, string name = "text") =>
        FromText(text, options, name, Freeing.Nothing, job);

    private static BackoffModel FromText(SentenceList text, EstimationOptions options, string name, Freeing freeing, Job job)
    {
        Check(options);
        Vocabulary? vocabulary = options.Vocabulary
            ?? (options.MinCountOf(1) > 1 ? VocabularySelection.Select(text, new() { MinCount = options.MinCountOf(1) }, job) : null);
        NGramCounts? general = null;
        RawCounts raw;
        if (NGramCounter.IsPlain(text, job))
        {
            bool freesText = freeing == Freeing.LinksAndText;
            (NGramTrie trie, NativeArray<uint> whole) = NGramCounter.CountPlain(text, options.Order, vocabulary, freesText, job);
            raw = new(trie, new(whole), Distributions: null, IsFractional: false);
        }
        else
        {
            general = NGramCounter.Count(text, options.Order, vocabulary, job);
            raw = RawCounts.Of(general);
        }

        BackoffModel model = Smooth(raw, options, name, freesLinks: freeing != Freeing.Nothing, job);
        general?.FreeValues();
        if (model.Trie != raw.Trie) raw.Trie.Dispose();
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

    private static BackoffModel Smooth(RawCounts counts, EstimationOptions options, string name, bool freesLinks, Job job)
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
        bool hasCutOffs = options.MinCountOf(trie.Order) > 1;
        using var effective = new EffectiveCounts(counts, method.CountsContexts, keepsRaw: hasCutOffs, job);
        bool dropsNGrams = trie.Vocabulary.IsClosed || hasCutOffs;
        using NativeArray<bool>? keep = dropsNGrams ? job.Allocate<bool>(trie.NodeCount) : null;

        // A count is not read again once its probability is known, so that can take its place.
        NativeArray<float> probabilities = counts.Values.Whole?.As<float>() ?? job.Allocate<float>(trie.NodeCount);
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
            if (freesLinks) suffixes.DiscardFirst(trie.LevelStart(length));
        }

        if (freesLinks) trie.FreeSuffixes();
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
