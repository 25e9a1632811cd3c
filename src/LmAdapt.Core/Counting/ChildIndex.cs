using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>
/// Narrows a search among many children to a few. A history's children are cut into buckets by word id, and the buckets' starts lie
/// at a quarter of the children's own positions, so that finding them needs no further table. It takes a byte an n-gram.
/// </summary>
internal sealed unsafe class ChildIndex : IDisposable
{
    /// <summary>Histories with more children than this have buckets.</summary>
    public const int Few = 16;

    private readonly NativeArray<int> starts;
    private readonly long wordScale;

    /// <summary>Covers the n-grams up to <paramref name="order"/>. Only those may be sought with it.</summary>
    public ChildIndex(NGramTrie trie, int order, Job job)
    {
        starts = job.Allocate<int>((trie.LevelStart(order + 1) >> 2) + 1);
        wordScale = (1L << 32) / trie.Vocabulary.Size;
        for (int length = 1; length < order; length++) trie.Sweep(length, job, histories => Fill(trie, histories));
    }

    /// <summary>Points at where the word's bucket starts among <paramref name="count"/> children, and then at where it ends.</summary>
    [MethodImpl(Hot.Inline)]
    public int* Bucket(long first, int count, int word) => starts.Pointer + FirstSlot(first) + BucketOf(word, BucketCount(first, count));

    public void Dispose() => starts.Dispose();

    [MethodImpl(Hot.Inline)]
    private static long FirstSlot(long first) => (first + 3) >> 2;

    [MethodImpl(Hot.Inline)]
    private static long BucketCount(long first, long count) => ((first + count) >> 2) - FirstSlot(first) - 1;

    [MethodImpl(Hot.Inline)]
    private long BucketOf(int word, long buckets) => ((uint)(word * wordScale) * buckets) >> 32;

    [MethodImpl(Hot.Loop)]
    private void Fill(NGramTrie trie, Histories histories)
    {
        foreach (long history in histories)
        {
            long first = trie.FirstChild(history), count = trie.EndChild(history) - first;
            if (count <= Few) continue;
            long buckets = BucketCount(first, count);
            Span<int> slots = starts.Slice(FirstSlot(first), (int)buckets + 1);
            for (int child = 0; child < count; child++) slots[(int)BucketOf(trie.Word(first + child), buckets) + 1]++;
            for (int slot = 1, sum = 0; slot < slots.Length; slot++) slots[slot] = sum += slots[slot];
        }
    }
}
