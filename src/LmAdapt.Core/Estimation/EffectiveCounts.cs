using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Estimation;

/// <summary>
/// The counts that smoothing works on. For Kneser-Ney an n-gram below the top order that does not start with
/// <c>&lt;s&gt;</c> counts its distinct preceding words; otherwise counts are raw. What is never predicted counts 0.
/// </summary>
internal sealed class EffectiveCounts : IDisposable
{
    private readonly RawCounts raw;
    private readonly NativeArray<double> adjusted;
    private readonly NativeArray<CountDistribution>? adjustedDistributions;
    private readonly bool isClosed;

    // The raw counts themselves, where they are overwritten by the adjusted ones.
    private readonly NativeArray<uint>? inPlace;

    /// <param name="keepsRaw">Whether the raw counts will be read too.</param>
    public EffectiveCounts(RawCounts raw, bool continuation, bool keepsRaw, Job job)
    {
        this.raw = raw;
        NGramTrie trie = raw.Trie;
        isClosed = trie.Vocabulary.IsClosed;
        inPlace = keepsRaw ? null : raw.Values.Whole;
        adjusted = job.Allocate<double>(continuation && inPlace is null ? trie.HistoryCount : 0);
        adjustedDistributions = raw.Distributions is null ? null : job.Allocate<CountDistribution>(adjusted.Length);
        if (!continuation) return;
        for (int length = 1; length < trie.Order; length++)
        {
            long firstStart = trie.FirstDescendant(NGramTrie.Unigram(Vocabulary.Start), length - 1);
            long endStart = trie.FirstDescendant(NGramTrie.Unigram(Vocabulary.Start) + 1, length - 1);
            inPlace?.Clear(trie.LevelStart(length), firstStart);
            inPlace?.Clear(endStart, trie.LevelStart(length + 1));
            CountPredecessors(length, job);
            if (inPlace is null) KeepRaw(firstStart, endStart);
        }
    }

    public bool AreExpected => adjustedDistributions is not null;

    public double this[long node]
    {
        [MethodImpl(Hot.Inline)]
        get => node == NGramTrie.Unigram(Vocabulary.Start) || (isClosed && raw.Trie.Word(node) == Vocabulary.Unknown) ? 0
            : node < adjusted.Length ? adjusted[node] : raw.Values[node];
    }

    /// <summary>Only if <see cref="AreExpected"/>, and for a node whose count is not 0.</summary>
    [MethodImpl(Hot.Inline)]
    public CountDistribution Distribution(long node) => node < adjusted.Length ? adjustedDistributions![node] : raw.Distributions![node];

    /// <summary>At index k up to <paramref name="highest"/>, the (expected) number of n-grams of that length whose count is k.</summary>
    public double[] CountsOfCounts(int length, int highest, Job job)
    {
        const int Grain = 1 << 17;
        long first = raw.Trie.LevelStart(length), count = raw.Trie.LevelStart(length + 1) - first;
        var parts = new double[(count + Grain - 1) / Grain][];
        job.For(count, Grain, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            var part = new double[highest + 2];
            for (long node = first + begin; node < first + end; node++)
            {
                if (!AreExpected)
                {
                    part[Math.Min((long)this[node], highest + 1)]++;
                }
                else if (this[node] > 0)
                {
                    CountDistribution chances = Distribution(node);
                    (part[1], part[2], part[3], part[4]) = (part[1] + chances.One, part[2] + chances.Two, part[3] + chances.Three, part[4] + chances.Four);
                }
            }

            parts[begin / Grain] = part;
        });
        return [.. Enumerable.Range(0, highest + 1).Select(k => parts.Sum(part => part[k]))];
    }

    public void Dispose()
    {
        adjusted.Dispose();
        adjustedDistributions?.Dispose();
    }

    private void KeepRaw(long begin, long end)
    {
        for (long node = begin; node < end; node++)
        {
            adjusted[node] = raw.Values[node];
            if (adjustedDistributions is not null) adjustedDistributions[node] = raw.Distributions![node];
        }
    }

    // Two threads each read all the longer n-grams, and count those whose suffix lies in a window of their own.
    private void CountPredecessors(int length, Job job)
    {
        NGramTrie trie = raw.Trie;
        IntegerArray suffixes = trie.Suffixes(job);
        int sides = Math.Min(2, job.Threads), windows = (trie.WindowCount(length, job) + sides - 1) / sides * sides;
        long first = trie.LevelStart(length), last = trie.LevelStart(length + 1), step = ((last - first) / windows) + 1;
        job.For(sides, side =>
        {
            for (long low = first + (side * step); low < last; low += sides * step)
            {
                long size = Math.Min(step, last - low);
                if (inPlace is null) CountWindow(suffixes, length, low, size, job);
                else CountWindowInPlace(suffixes, length, inPlace, low, size, job);
            }
        });
    }

    // Listing a batch's suffixes first needs no branch, and lets the cache misses of their counts overlap.
    [MethodImpl(Hot.Loop)]
    private void CountWindowInPlace(IntegerArray suffixes, int length, NativeArray<uint> counts, long low, long size, Job job)
    {
        const int Batch = 1024;
        Span<long> inside = stackalloc long[Batch];
        long end = raw.Trie.LevelStart(length + 2);
        for (long first = raw.Trie.LevelStart(length + 1); first < end; first += Batch)
        {
            if (first / Batch % Batch == 0) job.Progress("Counting contexts");
            int found = 0;
            for (long node = first, last = Math.Min(end, first + Batch); node < last; node++)
            {
                long suffix = suffixes[node];
                inside[found] = suffix;
                found += (ulong)(suffix - low) < (ulong)size ? 1 : 0;
            }

            foreach (long suffix in inside.Slice(0, found)) counts[suffix]++;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void CountWindow(IntegerArray suffixes, int length, long low, long size, Job job)
    {
        for (long node = raw.Trie.LevelStart(length + 1), end = raw.Trie.LevelStart(length + 2); node < end; node++)
        {
            if ((node & 0xFFFFF) == 0) job.Progress("Counting contexts");
            long suffix = suffixes[node];
            if ((ulong)(suffix - low) >= (ulong)size) continue;
            float present = raw.Distributions is null ? 1 : raw.Distributions[node].Positive;
            adjusted[suffix] += present;
            if (adjustedDistributions is not null) adjustedDistributions[suffix] += CountDistribution.OfOccurrence(present);
        }
    }
}
