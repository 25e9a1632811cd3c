using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>Parallel passes over the histories of one length: the loop that estimation, merging, adaptation and pruning share.</summary>
internal static class TrieSweep
{
    private const long Grain = 1 << 15, BytesTouchedPerNode = 16;

    /// <summary>Gives <paramref name="body"/> every history of that length once, in runs with about equally many children.</summary>
    public static void Sweep(this NGramTrie trie, int length, Job job, Action<Histories> body) =>
        Run(trie, length, job, (begin, end) => body(new Histories(begin, end, null, 0, 0)));

    /// <summary>
    /// As <see cref="Sweep"/>, for a body that also reads the order below through <paramref name="suffixes"/>. If that order
    /// is too large to keep resident, the histories come window by window of their suffixes.
    /// </summary>
    public static void SweepBySuffix(this NGramTrie trie, int length, IntegerArray suffixes, Job job, Action<Histories> body)
    {
        int windows = trie.WindowCount(length, job);
        if (windows == 1)
        {
            trie.Sweep(length, job, body);
            return;
        }

        long step = (Cost(trie, length - 1, trie.LevelStart(length)) / windows) + 1;
        for (int window = 0; window < windows; window++)
        {
            long low = window == 0 ? 0 : Boundary(trie, length - 1, window * step), high = Boundary(trie, length - 1, (window + 1) * step);
            Run(trie, length, job, (begin, end) => body(new Histories(begin, end, suffixes, low, high)));
        }
    }

    /// <summary>In how many parts the n-grams of that length must be visited at random to respect the memory limit.</summary>
    public static int WindowCount(this NGramTrie trie, int length, Job job) => length < 2 ? 1
        : (int)Math.Min(64, 1 + ((trie.LevelStart(length + 1) - trie.LevelStart(length)) * BytesTouchedPerNode / job.Workspace.RandomAccessBytes));

    private static void Run(NGramTrie trie, int length, Job job, Action<long, long> body) =>
        job.For(Cost(trie, length, trie.LevelStart(length + 1)), Grain, (from, to) =>
        {
            long begin = Boundary(trie, length, from), end = Boundary(trie, length, to);
            if (begin < end) body(begin, end);
        });

    // The histories of this length before the given one, plus their children.
    private static long Cost(NGramTrie trie, int length, long history) =>
        history - trie.LevelStart(length) + trie.FirstChild(history) - trie.LevelStart(length + 1);

    [MethodImpl(Hot.Loop)]
    private static long Boundary(NGramTrie trie, int length, long cost)
    {
        long low = trie.LevelStart(length), high = trie.LevelStart(length + 1);
        while (low < high)
        {
            long middle = (low + high) >> 1;
            if (Cost(trie, length, middle) < cost) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}

/// <summary>A run of histories, in ascending order, to go through with <c>foreach</c>.</summary>
internal struct Histories(long begin, long end, IntegerArray? suffixes, long low, long high)
{
    public readonly long Begin => begin;

    public readonly long End => end;

    public long Current { get; private set; } = begin - 1;

    public readonly Histories GetEnumerator() => this;

    [MethodImpl(Hot.Inline)]
    public bool MoveNext()
    {
        while (++Current < end)
        {
            if (suffixes is null || (ulong)(suffixes[Current] - low) < (ulong)(high - low)) return true;
        }

        return false;
    }
}
