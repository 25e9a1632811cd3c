using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>Many searches among children at once, in stages. Each stage asks for what the next one reads, so that cache misses overlap.</summary>
internal static unsafe class BatchSearch
{
    public const int Lanes = 128;

    /// <summary>Replaces each of up to <see cref="Lanes"/> histories by its child for the word in <paramref name="next"/>, or by None.</summary>
    [MethodImpl(Hot.Loop)]
    [SkipLocalsInit]
    public static void Run(IntegerArray words, IntegerArray firstChildren, ChildIndex? index, Span<long> nodes, ReadOnlySpan<int> next)
    {
        int* sizes = stackalloc int[Lanes], wide = stackalloc int[Lanes];
        int wideCount = FindRanges(words, firstChildren, nodes, next, sizes, wide);
        if (index is not null) Narrow(words.Unchecked, index, nodes, next, sizes, new(wide, wideCount));
        Search(words.Unchecked, nodes, next, sizes);
        GC.KeepAlive(words);
        GC.KeepAlive(firstChildren);
        GC.KeepAlive(index);
    }

    // Turns each history into its first child and their number, and lists the lanes that have many.
    [MethodImpl(Hot.Loop)]
    private static int FindRanges(IntegerArray allWords, IntegerArray firstChildren, Span<long> nodes, ReadOnlySpan<int> next, int* sizes, int* wide)
    {
        IntegerArray.Reader words = allWords.Unchecked, firsts = firstChildren.Unchecked;
        long nodeCount = allWords.Length, lastHistory = firstChildren.Length - 2;
        int count = 0;
        foreach (long history in nodes) firsts.Prefetch(history);
        for (int lane = 0; lane < nodes.Length; lane++)
        {
            long history = nodes[lane], first = 0, end = 0;
            if ((ulong)(history - 1) < (ulong)lastHistory) (first, end) = (firsts[history], firsts[history + 1]);
            else if (history == NGramTrie.Root) end = (first = NGramTrie.Unigram(next[lane])) + 1;
            if (end > nodeCount || (ulong)(end - first) > int.MaxValue) first = end = 0;
            nodes[lane] = first;
            sizes[lane] = (int)(end - first);
            wide[count] = lane;
            long allOnesIfWide = (first + ChildIndex.Few - end) >> 63;
            count -= (int)allOnesIfWide;

            // The search of a wide range will not read its ends, so it asks for word 0, which is at hand.
            words.Prefetch(first & ~allOnesIfWide);
            words.Prefetch(end & ~allOnesIfWide);
        }

        return count;
    }

    [MethodImpl(Hot.Loop)]
    [SkipLocalsInit]
    private static void Narrow(IntegerArray.Reader words, ChildIndex index, Span<long> nodes, ReadOnlySpan<int> next, int* sizes, ReadOnlySpan<int> wide)
    {
        uint** slots = stackalloc uint*[Lanes];
        foreach (int lane in wide)
        {
            slots[lane] = index.Slot(new(nodes[lane], sizes[lane]), next[lane]);
            Bits.Prefetch(slots[lane]);
        }

        foreach (int lane in wide)
        {
            ChildRange bucket = ChildIndex.Open(slots[lane], new(nodes[lane], sizes[lane]), next[lane]);
            nodes[lane] = bucket.First;
            sizes[lane] = (int)bucket.Count;
            words.Prefetch(bucket.First);
            words.Prefetch(bucket.First + bucket.Count);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Search(IntegerArray.Reader source, Span<long> nodes, ReadOnlySpan<int> next, int* sizes)
    {
        IntegerArray.Reader words = source;
        for (int lane = 0; lane < nodes.Length; lane++) nodes[lane] = Among(words, nodes[lane], sizes[lane], next[lane]);
    }

    /// <summary>
    /// One search by itself. The last four steps are taken whether they are needed or not, which spares a branch that could not
    /// be predicted.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static long Among(IntegerArray.Reader words, long at, long size, long word)
    {
        while (size > ChildIndex.Few) Halve(words, word, ref at, ref size);
        Halve(words, word, ref at, ref size);
        Halve(words, word, ref at, ref size);
        Halve(words, word, ref at, ref size);
        Halve(words, word, ref at, ref size);

        // All ones, which is None, unless there was a child and the search ended on the word.
        return at | (-(words[at] ^ word) >> 63) | ((size - 1) >> 63);
    }

    [MethodImpl(Hot.Inline)]
    private static void Halve(IntegerArray.Reader words, long word, ref long at, ref long size)
    {
        long half = size >> 1;
        at += half & ((words[at + half] - word - 1) >> 63);
        size -= half;
    }
}
