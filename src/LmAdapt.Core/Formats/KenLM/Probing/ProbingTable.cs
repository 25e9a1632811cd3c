using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>
/// One hash table within a probing file. A slot is a 64-bit key, 0 if it is empty, and then its values. An entry lies in
/// slot (key mod slots), or in the next one that was free, wrapping round. Valid while the file's bytes are held.
/// </summary>
internal readonly unsafe struct ProbingTable(byte* start, long slots, int slotBytes)
{
    public const long None = -1;

    public long Slots => slots;

    [MethodImpl(Hot.Inline)]
    public ulong Key(long slot) => Unsafe.ReadUnaligned<ulong>(start + (slot * slotBytes));

    /// <summary>An n-gram's probability and then its back-off weight, or a word's id.</summary>
    [MethodImpl(Hot.Inline)]
    public uint* Values(long slot) => (uint*)(start + (slot * slotBytes) + sizeof(ulong));

    [MethodImpl(Hot.Inline)]
    public long Home(ulong key) => (long)(key % (ulong)slots);

    [MethodImpl(Hot.Inline)]
    public void Prefetch(long slot) => Bits.Prefetch(start + (slot * slotBytes));

    /// <summary>The key's slot, or <see cref="None"/>. The table must have an empty slot.</summary>
    [MethodImpl(Hot.Inline)]
    public long Find(ulong key)
    {
        for (long slot = Home(key); ; slot = Next(slot))
        {
            ulong found = Key(slot);
            if (found == 0) return None;
            if (found == key) return slot;
        }
    }

    /// <summary>Takes the first free slot from the key's home on, and gives the place for its values.</summary>
    [MethodImpl(Hot.Inline)]
    public uint* Insert(ulong key, long home)
    {
        long slot = home;
        while (Key(slot) != 0) slot = Next(slot);
        Unsafe.WriteUnaligned(start + (slot * slotBytes), key);
        return Values(slot);
    }

    [MethodImpl(Hot.Inline)]
    private long Next(long slot) => slot + 1 == slots ? 0 : slot + 1;
}
