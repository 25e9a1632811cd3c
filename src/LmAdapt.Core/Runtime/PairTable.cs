using System.Runtime.CompilerServices;

namespace LmAdapt.Runtime;

/// <summary>Numbers pairs of integers from 0, in the order in which they are first seen. Open addressing, at most half full.</summary>
internal sealed class PairTable
{
    private Slot[] slots = new Slot[1024];

    public int Count { get; private set; }

    [MethodImpl(Hot.Inline)]
    public int Intern(int first, int second)
    {
        ref Slot slot = ref Find(slots, first, second);
        if (slot.NumberPlusOne > 0) return slot.NumberPlusOne - 1;
        slot = new(first, second, ++Count);
        if (Count * 2 > slots.Length) Grow();
        return Count - 1;
    }

    [MethodImpl(Hot.Inline)]
    private static ref Slot Find(Slot[] slots, int first, int second)
    {
        int mask = slots.Length - 1, at = (int)(((((ulong)first << 32) | (uint)second) * 0x9E3779B97F4A7C15) >> 34) & mask;
        while (slots[at].NumberPlusOne > 0 && (slots[at].First != first || slots[at].Second != second)) at = (at + 1) & mask;
        return ref slots[at];
    }

    [MethodImpl(Hot.Loop)]
    private void Grow()
    {
        var larger = new Slot[slots.Length * 4];
        foreach (Slot slot in slots)
        {
            if (slot.NumberPlusOne > 0) Find(larger, slot.First, slot.Second) = slot;
        }

        slots = larger;
    }

    private readonly record struct Slot(int First, int Second, int NumberPlusOne);
}
