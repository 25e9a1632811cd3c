using System.Runtime.CompilerServices;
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
        Vocabulary vocabulary = options.Vocabulary ?? counts.Vocabulary.Where(word => counts.Values[NGramTrie.Unigram(word)] >= options.MinCountOf(1) || options.MinCountOf(1) <= 1);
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
        Smoothing smoothing = options.Smoothing;
        if (counts.IsFractional && smoothing != Smoothing.WittenBell && (counts.Distributions is null || smoothing == Smoothing.Katz))
        {
            throw new LmAdaptException("UnsupportedWeights", $"{smoothing} cannot use these fractional counts. Use -Smoothing WittenBell, or Kneser-Ney on a corpus whose weights are at most 1.");
        }

        NGramTrie trie = counts.Trie;
        using var effective = new EffectiveCounts(counts, smoothing is Smoothing.ModifiedKneserNey or Smoothing.KneserNey, job);
        using NativeArray<bool>? keep = trie.Vocabulary.IsClosed || options.MinCountOf(trie.Order) > 1 ? job.Allocate<bool>(trie.NodeCount) : null;
        NativeArray<float> probabilities = job.Allocate<float>(trie.NodeCount), backoffs = job.Allocate<float>(trie.HistoryCount);
        var model = new BackoffModel(name, trie, probabilities, backoffs);
        var fallbacks = new List<int>();
        for (int length = 1; length <= trie.Order; length++)
        {
            job.Progress($"Estimating {length}-grams", (length - 1.0) / trie.Order);
            var discounts = Discounts.Estimate(smoothing, effective.CountsOfCounts(length, Discounts.HighestKatzCount + 1, job));
            if (discounts.IsFallback) fallbacks.Add(length);
            var level = new Level(model, counts, effective, discounts, smoothing, length > 1 ? options.MinCountOf(length) : 1, keep, probabilities, backoffs);
            IntegerArray suffixes = trie.Suffixes(job);
            trie.SweepBySuffix(length - 1, suffixes, job, histories => level.Estimate(histories, suffixes));
        }

        if (fallbacks.Count > 0)
        {
            job.Warn($"The text is too small or too regular to estimate the discounts of order {string.Join(", ", fallbacks)} from, so fixed ones are used.");
        }

        if (keep is not null) (trie, probabilities, backoffs) = Cut(trie, keep, probabilities, backoffs, job);
        return smoothing == Smoothing.Katz ? BackoffSolver.Solve(name, trie, probabilities, job) : new(name, trie, probabilities, backoffs);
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

    /// <summary>p(w|h) = (a − D(a))/Σa + γ(h)·p(w|h'), where γ(h) is the share that discounts and cut-offs free. Katz leaves the second term to back-off.</summary>
    private sealed class Level(
        BackoffModel model, NGramCounts raw, EffectiveCounts counts, Discounts discounts, Smoothing smoothing, int minCount,
        NativeArray<bool>? keep, NativeArray<float> probabilities, NativeArray<float> backoffs)
    {
        private readonly NGramTrie trie = model.Trie;

        [MethodImpl(Hot.Loop)]
        public void Estimate(Histories histories, IntegerArray suffixes)
        {
            int length = trie.LengthOf(histories.Begin);
            bool interpolates = smoothing != Smoothing.Katz;
            foreach (long history in histories)
            {
                long first = trie.FirstChild(history), end = trie.EndChild(history);
                if (first == end) continue;
                double total = 0, kept = 0;
                int seen = 0;
                for (long node = first; node < end; node++)
                {
                    model.Probabilities.Prefetch(suffixes[Math.Min(node + 16, trie.NodeCount - 1)]);
                    if (keep is not null) keep[node] = IsKept(history, node);
                    double count = counts[node];
                    total += count;
                    kept += Kept(node, count);
                    seen += count > 0 ? 1 : 0;
                }

                // Witten-Bell counts each new word as one more event. Katz adds one where it discounted nothing, as SRILM does.
                if (smoothing == Smoothing.WittenBell) total += seen;
                if (kept >= total) total++;
                double scale = 1 / total, freed = (total - kept) * scale;
                if (length == 0)
                {
                    EstimateUnigrams(scale, freed, seen);
                    continue;
                }

                backoffs[history] = (float)Log10.Of(freed);
                for (long node = first; node < end; node++)
                {
                    double count = counts[node], lower = interpolates || count == 0 ? freed * Log10.Power(model.Lower(suffixes, history, node, length)) : 0;
                    probabilities[node] = Log10.OfProbability((Kept(node, count) * scale) + lower);
                }
            }
        }

        // The freed mass goes evenly to all words but <s>; with Katz, to the unseen ones if there are any.
        private void EstimateUnigrams(double scale, double freed, int seen)
        {
            Vocabulary vocabulary = trie.Vocabulary;
            int words = vocabulary.Count - 1;
            bool toUnseen = smoothing == Smoothing.Katz && seen < words;
            for (int word = vocabulary.Size - vocabulary.Count; word < vocabulary.Size; word++)
            {
                long node = NGramTrie.Unigram(word);
                double count = counts[node], share = !toUnseen ? freed / words : count == 0 ? freed / (words - seen) : 0;
                probabilities[node] = word == Vocabulary.Start ? Log10.Zero : Log10.OfProbability((Kept(node, count) * scale) + share);
            }
        }

        // A closed vocabulary drops every n-gram with an unknown word.
        private bool IsKept(long history, long node) => (minCount <= 1 || raw.Values[node] >= minCount)
            && !(trie.Vocabulary.IsClosed && trie.Word(node) == Vocabulary.Unknown)
            && (history == NGramTrie.Root || keep![history]);

        [MethodImpl(Hot.Inline)]
        private double Kept(long node, double count) =>
            count == 0 || (keep is not null && !keep[node]) ? 0
            : counts.AreExpected ? Math.Max(0, count - discounts.Of(counts.Distribution(node)))
            : count - discounts.Of(count);
    }
}
