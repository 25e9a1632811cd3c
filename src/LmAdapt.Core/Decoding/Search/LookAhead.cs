using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Speech;

/// <summary>
/// The probability that the next word starts with a prefix, after a history (Ortmanns and Ney, 2000, with sums for maxima). A
/// history's n-grams are sorted as the vocabulary is, so those that start with the prefix lie side by side. Words that are both
/// stored and reached by backing off count twice, which does no harm: a finished word gets its exact score.
/// </summary>
internal sealed class LookAhead(SearchModel model, PrefixTree prefixes)
{
    // Sums over more n-grams than this are remembered.
    private const int LongRun = 16;

    private readonly BackoffModel? guide = model.Guide;
    private readonly Dictionary<(long First, long End), double> longRuns = [];

    /// <summary>The stored n-grams that a history ends with, shortest first, after one more word.</summary>
    public long[] Advance(long[] histories, int word)
    {
        if (guide is null || guide.Order == 1) return [];
        var next = new List<long>(histories.Length + 1) { NGramTrie.Unigram(word) };
        foreach (long history in histories)
        {
            long node = guide.Trie.FindChild(history, word);
            if (node != NGramTrie.None && node < guide.Trie.HistoryCount) next.Add(node);
        }

        return [.. next];
    }

    /// <summary>The factor on the unigram probability of a word that has never followed the history.</summary>
    public double BackoffWeight(long[] histories)
    {
        double log10Weight = 0;
        foreach (long history in histories) log10Weight += guide!.Backoffs[history];
        return Log10.Power(log10Weight);
    }

    [MethodImpl(Hot.Loop)]
    public double Probability(long[] histories, int prefix)
    {
        double total = 0;
        foreach (WordRange range in prefixes.Ranges(prefix))
        {
            double mass = model.UnigramMass(range);
            foreach (long history in histories) mass = Stored(history, range) + (Log10.Power(guide!.Backoffs[history]) * mass);
            total += mass;
        }

        return total;
    }

    [MethodImpl(Hot.Loop)]
    private double Stored(long history, WordRange range)
    {
        long last = guide!.Trie.EndChild(history);
        long first = FirstFrom(guide.Trie.FirstChild(history), last, range.First);
        long end = FirstFrom(first, Math.Min(last, first + range.End - range.First), range.End);
        bool isLong = end - first > LongRun;
        if (isLong && longRuns.TryGetValue((first, end), out double known)) return known;

        double sum = 0;
        for (long node = first; node < end; node++) sum += Log10.Power(guide.Probabilities[node]);
        if (isLong) longRuns[(first, end)] = sum;
        return sum;
    }

    // The first of some sibling n-grams whose word is at least this one.
    [MethodImpl(Hot.Inline)]
    private long FirstFrom(long low, long high, int word)
    {
        NGramTrie trie = guide!.Trie;
        while (low < high)
        {
            long middle = (low + high) >>> 1;
            if (trie.Word(middle) >= word) high = middle;
            else low = middle + 1;
        }

        return low;
    }
}
