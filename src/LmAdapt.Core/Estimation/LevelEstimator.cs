using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Estimation;

/// <summary>
/// Estimates one order: p(w|h) = (a − D(a))/Σa + γ(h)·p(w|h'), where γ(h) is the share that discounts and cut-offs free.
/// A method that does not interpolate leaves the second term to back-off.
/// </summary>
internal sealed class LevelEstimator(
    BackoffModel model, RawCounts raw, EffectiveCounts counts, Discounts discounts, SmoothingMethod method, int minCount,
    NativeArray<bool>? keep, NativeArray<float> probabilities, NativeArray<float> backoffs)
{
    private readonly NGramTrie trie = model.Trie;

    [MethodImpl(Hot.Loop)]
    public void Estimate(Histories histories, IntegerArray suffixes)
    {
        int length = trie.LengthOf(histories.Begin);
        bool interpolates = method.Interpolates;
        bool countsNewWords = method.CountsNewWords;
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

            if (countsNewWords) total += seen;

            // Where nothing was discounted, one more event leaves room for unseen words, as in SRILM.
            if (kept >= total) total++;
            double scale = 1 / total;
            double freed = (total - kept) * scale;
            if (length == 0)
            {
                EstimateUnigrams(scale, freed, seen);
                continue;
            }

            backoffs[history] = (float)Log10.Of(freed);
            for (long node = first; node < end; node++)
            {
                double count = counts[node];
                double lower = interpolates || count == 0 ? freed * Log10.Power(model.Lower(suffixes, history, node, length)) : 0;
                probabilities[node] = Log10.OfProbability((Kept(node, count) * scale) + lower);
            }
        }
    }

    // The freed mass goes evenly to all words but <s>; without interpolation, to the unseen ones if there are any.
    private void EstimateUnigrams(double scale, double freed, int seen)
    {
        Vocabulary vocabulary = trie.Vocabulary;
        int words = vocabulary.Count - 1;
        bool toUnseen = !method.Interpolates && seen < words;
        int receivers = toUnseen ? words - seen : words;
        for (int word = vocabulary.Size - vocabulary.Count; word < vocabulary.Size; word++)
        {
            long node = NGramTrie.Unigram(word);
            double count = counts[node];
            double share = toUnseen && count > 0 ? 0 : freed / receivers;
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
