using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>
/// The way back from a union's histories to those of one of its parts, in two bits a history. A part keeps its order in the union,
/// so a history's node in the part is the number of the part's histories before it.
/// </summary>
internal sealed class PartHistories : IDisposable
{
    private const int BlockBits = 64;

    // For each block of the union's histories: a bit for each that the part has, and how many it has before the block.
    private readonly NativeArray<ulong> blocks;

    /// <param name="places">For each node of the part, its node in the union.</param>
    [MethodImpl(Hot.Loop)]
    public PartHistories(NGramTrie part, IntegerArray places, NGramTrie union, Job job)
    {
        blocks = job.Allocate<ulong>(SlotOf(union.HistoryCount) + 2);
        for (long history = 0; history < part.HistoryCount; history++)
        {
            long place = places[history];
            long slot = SlotOf(place);
            if (blocks[slot] == 0) blocks[slot + 1] = (ulong)history;
            blocks[slot] |= BitOf(place);
        }
    }

    /// <summary>The part's node for a history of the union, or <see cref="NGramTrie.None"/> if the part lacks it.</summary>
    [MethodImpl(Hot.Inline)]
    public long Find(long history)
    {
        long slot = SlotOf(history);
        ulong present = blocks[slot];
        ulong bit = BitOf(history);
        return (present & bit) == 0 ? NGramTrie.None : (long)blocks[slot + 1] + Bits.Count(present & (bit - 1));
    }

    [MethodImpl(Hot.Inline)]
    public unsafe void Prefetch(long history) => Bits.Prefetch(blocks.Pointer + SlotOf(history));

    public void Dispose() => blocks.Dispose();

    [MethodImpl(Hot.Inline)]
    private static long SlotOf(long history) => (long)((ulong)history / BlockBits) * 2;

    [MethodImpl(Hot.Inline)]
    private static ulong BitOf(long history) => 1UL << (int)((ulong)history % BlockBits);
}
