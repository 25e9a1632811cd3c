using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>
/// Many binary searches among children at once. They are sorted by their number of steps and then advance side by side
/// without a branch, each fetching its next probe while the others run, so that cache misses overlap.
/// </summary>
internal static unsafe class BatchSearch
{
    public const int Lanes = 256;

    private const int MostSteps = 32;

    /// <summary>Replaces each of up to <see cref="Lanes"/> histories by its child for the word in <paramref name="next"/>, or by None.</summary>
    [MethodImpl(Hot.Loop)]
    [SkipLocalsInit]
    public static void Run(IntegerArray allWords, IntegerArray firstChildren, Span<long> nodes, ReadOnlySpan<int> next)
    {
        IntegerArray.Reader words = allWords.Unchecked, firsts = firstChildren.Unchecked;
        Search* given = stackalloc Search[Lanes], sorted = stackalloc Search[Lanes];
        int* ends = stackalloc int[MostSteps + 1];
        new Span<int>(ends, MostSteps + 1).Clear();
        int count = 0;
        foreach (long history in nodes) firsts.Prefetch(history);
        for (int lane = 0; lane < nodes.Length; lane++)
        {
            long history = nodes[lane];
            nodes[lane] = history == NGramTrie.Root ? NGramTrie.Unigram(next[lane]) : NGramTrie.None;
            if ((ulong)(history - 1) >= (ulong)(firstChildren.Length - 2)) continue;
            long first = firsts[history], end = firsts[history + 1];
            if (end <= first || end > allWords.Length) continue;

            // The first step leaves a power of two to search, whose range overlaps the other half.
            int steps = Bits.Log2((uint)(end - first));
            words.Prefetch(end - (1L << steps));
            given[count++] = new Search { At = first, Probe = end - (1L << steps), Word = next[lane], Lane = (short)lane, Steps = (short)steps };
        }

        for (int i = 0; i < count; i++) ends[given[i].Steps]++;
        for (int steps = MostSteps, sum = 0; steps >= 0; steps--) (ends[steps], sum) = (sum, sum + ends[steps]);
        for (int i = 0; i < count; i++) sorted[ends[given[i].Steps]++] = given[i];
        for (Search* search = sorted; search < sorted + count; search++)
        {
            search->At += (search->Probe - search->At) & ((words[search->Probe] - search->Word - 1) >> 63);
            words.Prefetch(search->At + (1L << search->Steps >> 1));
        }

        // The searches with at least that many steps come first, up to ends[steps].
        for (int steps = count == 0 ? 0 : sorted->Steps; steps > 0; steps--) Step(words, sorted, sorted + ends[steps], 1L << (steps - 1));
        for (Search* search = sorted; search < sorted + count; search++)
        {
            // All ones, which is None, unless the search ended on the word.
            nodes[search->Lane] = search->At | (-(words[search->At] ^ search->Word) >> 63);
        }

        GC.KeepAlive(allWords);
        GC.KeepAlive(firstChildren);
    }

    [MethodImpl(Hot.Loop)]
    private static void Step(IntegerArray.Reader source, Search* search, Search* end, long half)
    {
        for (IntegerArray.Reader words = source; search < end; search++)
        {
            long at = search->At;
            search->At = at += half & ((words[at + half] - search->Word - 1) >> 63);
            words.Prefetch(at + (half >> 1));
        }
    }

    private struct Search
    {
        public long At, Probe;
        public int Word;
        public short Lane, Steps;
    }
}
