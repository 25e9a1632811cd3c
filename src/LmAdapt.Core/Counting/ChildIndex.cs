using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>
/// Narrows a search among many children to a few. A history's children are cut into buckets by word id, and the buckets' starts lie
/// at a quarter of the children's own positions, so that finding them needs no further table. It takes a byte an n-gram.
/// </summary>
/// <remarks>The bits of a slot that its start leaves free mark the bucket's words. Most absent words thus cost one cache miss.</remarks>
internal sealed unsafe class ChildIndex : IDisposable
{
    /// <summary>Histories with more children than this have buckets.</summary>
    public const int Few = 16;

    private const uint GoldenRatio = 0x9E3779B1;

    private readonly NativeArray<uint> slots;
    private readonly long wordScale;

    /// <summary>Covers the n-grams up to <paramref name="order"/>. Only those may be sought with it.</summary>
    public ChildIndex(NGramTrie trie, int order, Job job)
    {
        slots = job.Allocate<uint>((trie.LevelStart(order + 1) >> 2) + 1);
        wordScale = (1L << 32) / trie.Vocabulary.Size;
        for (int length = 1; length < order; length++) trie.Sweep(length, job, histories => Fill(trie, histories));
    }

    /// <summary>Points at the slot of the word's bucket, among more than <see cref="Few"/> children.</summary>
    [MethodImpl(Hot.Inline)]
    public uint* Slot(ChildRange children, int word) =>
        slots.Pointer + FirstSlot(children.First) + BucketOf(word, BucketCount(children));

    /// <summary>The children in a slot's bucket, or none if its marks show that the word is not among them.</summary>
    [MethodImpl(Hot.Inline)]
    public static ChildRange Open(uint* slot, ChildRange children, int word)
    {
        int startBits = StartBits(children);
        uint startMask = (1u << startBits) - 1;
        long start = slot[0] & startMask;
        long end = slot[1] & startMask;
        long allOnesIfMarked = -(long)((slot[0] >> MarkOf(word, startBits)) & 1);
        return new((children.First + start) & allOnesIfMarked, (end - start) & allOnesIfMarked);
    }

    /// <summary>The part of a history's children that can hold the word.</summary>
    [MethodImpl(Hot.Inline)]
    public ChildRange Narrow(ChildRange children, int word)
    {
        if (children.Count <= Few) return children;
        ChildRange narrowed = Open(Slot(children, word), children, word);
        GC.KeepAlive(this);
        return narrowed;
    }

    public void Dispose() => slots.Dispose();

    [MethodImpl(Hot.Inline)]
    private static long FirstSlot(long first) => (first + 3) >> 2;

    [MethodImpl(Hot.Inline)]
    private static long BucketCount(ChildRange children) => ((children.First + children.Count) >> 2) - FirstSlot(children.First) - 1;

    // Word ids are positive ints, so this leaves at least one bit for marks.
    [MethodImpl(Hot.Inline)]
    private static int StartBits(ChildRange children) => Bits.Log2((uint)children.Count) + 1;

    // One of the bits above the start, by a hash of the word.
    [MethodImpl(Hot.Inline)]
    private static int MarkOf(int word, int startBits) => startBits + (int)((((uint)word * GoldenRatio) >> 16) * (32 - startBits) >> 16);

    [MethodImpl(Hot.Inline)]
    private long BucketOf(int word, long buckets) => ((uint)(word * wordScale) * buckets) >> 32;

    [MethodImpl(Hot.Loop)]
    private void Fill(NGramTrie trie, Histories histories)
    {
        foreach (long history in histories)
        {
            ChildRange children = trie.Children(history);
            if (children.Count <= Few) continue;
            long buckets = BucketCount(children);
            int startBits = StartBits(children);
            Span<uint> own = slots.Slice(FirstSlot(children.First), (int)buckets + 1);
            for (long child = children.First; child < children.First + children.Count; child++)
            {
                int word = trie.Word(child);
                int bucket = (int)BucketOf(word, buckets);
                own[bucket] |= 1u << MarkOf(word, startBits);
                own[bucket + 1]++;
            }

            // Each slot has the size of the bucket before it so far.
            uint startMask = (1u << startBits) - 1;
            for (int slot = 1; slot < own.Length; slot++) own[slot] += own[slot - 1] & startMask;
        }
    }
}
