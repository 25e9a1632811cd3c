using System.Runtime.CompilerServices;
using LmAdapt.Storage;

namespace LmAdapt.Counting;

/// <summary>Writes the n-grams of a <see cref="PackedTrie"/>.</summary>
internal sealed class TriePacker(NGramTrie trie, Job job) : IDisposable
{
    private readonly IntegerArray anchors = IntegerArray.Allocate(trie.HistoryCount, trie.HistoryCount, job);
    private readonly ChildIndex index = new(trie, trie.Order - 1, job);

    public void Write(StoreWriter writer)
    {
        writer.WriteArray<long>([.. Enumerable.Range(0, trie.Order + 2).Select(trie.LevelStart)]);
        var code = new NativeList<ulong>(job);

        // For each run, and then once more: where its code starts, and its first child.
        var runs = new List<long>();
        for (int length = 1; length < trie.Order; length++)
        {
            long end = trie.LevelStart(length + 1);
            OrderedPipeline.Run(
                Runs(trie.LevelStart(length), end),
                () => new Worker(),
                (first, worker) => Pack(first, Math.Min(end, first + PackedTrie.RunLength), worker),
                (first, worker) =>
                {
                    job.Progress("Packing n-grams", (double)first / trie.HistoryCount);
                    runs.AddRange([code.Count, trie.FirstChild(first)]);
                    code.Add(worker.Bits.Words);
                },
                job);
        }

        runs.AddRange([code.Count, trie.NodeCount]);
        writer.WriteArray<long>(runs.ToArray());
        using NativeArray<ulong> all = code.Finish();
        writer.WriteArray(all);
    }

    public void Dispose()
    {
        anchors.Dispose();
        index.Dispose();
    }

    private static IEnumerable<long> Runs(long first, long end)
    {
        for (; first < end; first += PackedTrie.RunLength) yield return first;
    }

    [MethodImpl(Hot.Loop)]
    private void Pack(long firstHistory, long endHistory, Worker worker)
    {
        worker.Bits.Clear();
        for (long history = firstHistory; history < endHistory; history++)
        {
            long first = trie.FirstChild(history);
            int count = (int)(trie.EndChild(history) - first);
            worker.Bits.WriteGamma(count);
            if (count == 0) continue;
            if (worker.Places.Length < count) worker.Places = new long[2 * count];
            Span<long> places = worker.Places.AsSpan(0, count);
            long anchor = anchors[history];
            int skipped = 0;
            for (; !TryFindAll(first, anchor, places); skipped++) anchor = anchors[anchor];
            worker.Bits.WriteUnary(skipped);
            WriteGaps(first, anchor, places, worker.Bits);
        }
    }

    [MethodImpl(Hot.Inline)]
    private bool TryFindAll(long firstChild, long anchor, Span<long> places)
    {
        for (int child = 0; child < places.Length; child++)
        {
            int word = trie.Word(firstChild + child);
            places[child] = anchor == NGramTrie.Root ? NGramTrie.Unigram(word) : trie.FindChild(anchor, word, index);
            if (places[child] == NGramTrie.None) return false;
        }

        return true;
    }

    [MethodImpl(Hot.Inline)]
    private void WriteGaps(long firstChild, long anchor, ReadOnlySpan<long> places, BitWriter bits)
    {
        long next = trie.FirstChild(anchor);
        int gapBits = PackedTrie.GapBits(places.Length, trie.EndChild(anchor) - next);
        for (int child = 0; child < places.Length; child++)
        {
            bits.WriteRice(places[child] - next, gapBits);
            next = places[child] + 1;
            if (firstChild < trie.HistoryCount) anchors[firstChild + child] = places[child];
        }
    }

    private sealed class Worker
    {
        public BitWriter Bits { get; } = new();

        public long[] Places { get; set; } = [];
    }
}
