using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Formats;

/// <summary>The arrays of a model that is being built, long enough for the n-grams that are to go in.</summary>
/// <param name="Backoffs">Null while the top order goes in.</param>
internal sealed record ModelArrays(
    NativeArray<uint> Words, NativeArray<uint> FirstChildren, NativeArray<float> Probabilities, NativeArray<float>? Backoffs);

/// <summary>Puts buckets of n-grams in their places: by word first, and then stably by history. One thread uses one sorter.</summary>
internal sealed unsafe class BucketSorter(ChildBuckets buckets, ModelArrays target, Job job) : IDisposable
{
    private const int IndexBits = 32;

    private readonly KeySorter sorter = new(IndexBits, job);
    private readonly uint[] places = new uint[1 << buckets.HistoryBits];
    private readonly int[] latestWords = new int[1 << buckets.HistoryBits];
    private NativeArray<byte> entries = job.AllocateScratch<byte>(0);
    private NativeArray<ulong> order = job.AllocateScratch<ulong>(0);

    /// <summary>Whether an n-gram came twice. Both then have a node, the later entry the later one.</summary>
    public bool FoundRepeat { get; private set; }

    /// <summary>Fills the nodes from <paramref name="firstNode"/> on, and says where the children of each history end.</summary>
    public void Place(int bucket, long firstHistory, int historyCount, long firstNode)
    {
        long count = buckets.Counts[bucket];
        MakeRoom(count);
        buckets.Take(bucket, entries.Pointer);
        CountChildren(count);
        NumberChildren(firstHistory, historyCount, firstNode);
        sorter.Sort(order.Pointer, count, buckets.WordBits);
        MoveEntries(count);
    }

    public void Dispose()
    {
        sorter.Dispose();
        entries.Dispose();
        order.Dispose();
    }

    private void MakeRoom(long count)
    {
        if (order.Length >= count) return;
        entries.Dispose();
        order.Dispose();
        order = job.AllocateScratch<ulong>(count + (count / 4));
        entries = job.AllocateScratch<byte>(order.Length * buckets.EntryBytes);
    }

    [MethodImpl(Hot.Loop)]
    private void CountChildren(long count)
    {
        places.AsSpan().Clear();
        byte* entry = entries.Pointer;
        for (long index = 0; index < count; index++, entry += buckets.EntryBytes)
        {
            places[buckets.HistoryOf(entry)]++;
            order.Pointer[index] = ((ulong)buckets.WordOf(entry) << IndexBits) | (ulong)index;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void NumberChildren(long firstHistory, int historyCount, long firstNode)
    {
        uint next = (uint)firstNode;
        Span<uint> ends = target.FirstChildren.Slice(firstHistory + 1, historyCount);
        for (int history = 0; history < historyCount; history++)
        {
            uint children = places[history];
            places[history] = next;
            next += children;
            ends[history] = next;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void MoveEntries(long count)
    {
        latestWords.AsSpan().Fill(-1);
        uint* words = target.Words.Pointer;
        float* probabilities = target.Probabilities.Pointer;
        float* backoffs = target.Backoffs is null ? null : target.Backoffs.Pointer;
        for (long rank = 0; rank < count; rank++)
        {
            byte* entry = entries.Pointer + ((long)(uint)order.Pointer[rank] * buckets.EntryBytes);
            int history = buckets.HistoryOf(entry);
            int word = buckets.WordOf(entry);
            if (latestWords[history] == word) FoundRepeat = true;
            latestWords[history] = word;
            uint node = places[history]++;
            words[node] = (uint)word;
            probabilities[node] = buckets.ValuesOf(entry)[0];
            if (backoffs != null) backoffs[node] = buckets.ValuesOf(entry)[1];
        }
    }
}
