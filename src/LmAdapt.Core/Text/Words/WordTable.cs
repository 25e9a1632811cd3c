using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Numbers UTF-8 words in the order they come. A word of up to 8 bytes is found without leaving its hash slot.</summary>
internal sealed unsafe class WordTable
{
    /// <summary>The bytes that must be readable after a word that is passed by pointer.</summary>
    public const int Slack = 16;

    private const ulong Spread = 0x9E3779B97F4A7C15, Ones = 0x0101010101010101;

    private Slot[] slots;
    private int shift;
    private byte[] bytes = new byte[1024];
    private int[] starts = new int[256];

    public WordTable(int capacity = 64)
    {
        shift = 64 - Bits.Needed(capacity * 2L);
        slots = new Slot[1L << (64 - shift)];
    }

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int id] => bytes.AsSpan(starts[id], starts[id + 1] - starts[id]);

    /// <summary>The length of the word at <paramref name="word"/>, which ends at the first byte up to 0x20 (space).</summary>
    [MethodImpl(Hot.Inline)]
    public static int Measure(byte* word)
    {
        for (int at = 0; ; at += 8)
        {
            ulong chunk = *(ulong*)(word + at), ends = (chunk - (Ones * 0x21)) & ~chunk & (Ones * 0x80);
            if (ends != 0) return at + (Bits.TrailingZeros(ends) >> 3);
        }
    }

    /// <summary>The word's number, or -1.</summary>
    [MethodImpl(Hot.Inline)]
    public int Find(byte* word, int length)
    {
        ulong head = Head(word, length);
        Slot[] table = slots;
        for (long at = Home(word, length, head); ; at = (at + 1) & (table.Length - 1))
        {
            ref Slot slot = ref table[at];
            if (slot.Head == head && slot.Length == length && (length <= 8 || TailEquals(slot.Id, word, length))) return slot.Id;
            if (slot.Length == 0) return -1;
        }
    }

    /// <summary>Starts to fetch the word's slot, for a <see cref="Find(byte*, int)"/> some words later.</summary>
    [MethodImpl(Hot.Inline)]
    public void Prefetch(byte* word, int length) => Bits.Prefetch(Unsafe.AsPointer(ref slots[Home(word, length, Head(word, length))]));

    [MethodImpl(Hot.Inline)]
    public int Intern(byte* word, int length)
    {
        int id = Find(word, length);
        return id >= 0 ? id : Add(word, length);
    }

    public int Find(ReadOnlySpan<byte> word) => word.IsEmpty ? -1 : Padded(word, intern: false);

    public int Intern(ReadOnlySpan<byte> word) => Padded(word, intern: true);

    public int Intern(string word) => Intern(Utf8Text.Encoding.GetBytes(word));

    [MethodImpl(Hot.Inline)]
    private static ulong Head(byte* word, int length) => *(ulong*)word & (ulong.MaxValue >> (Math.Max(0, 8 - length) * 8));

    [MethodImpl(Hot.Inline)]
    private long Home(byte* word, int length, ulong hash)
    {
        for (int end = length; end > 8; end -= 8) hash = (hash * Spread) + (hash >> 29) + *(ulong*)(word + end - 8);
        return (long)(((hash ^ (hash >> 32)) * Spread) >> shift);
    }

    [MethodImpl(Hot.Inline)]
    private bool TailEquals(int id, byte* word, int length)
    {
        for (int end = length; end > 8; end -= 8)
        {
            if (Unsafe.ReadUnaligned<ulong>(ref bytes[starts[id] + end - 8]) != *(ulong*)(word + end - 8)) return false;
        }

        return true;
    }

    [MethodImpl(Hot.Loop)]
    private int Padded(ReadOnlySpan<byte> word, bool intern)
    {
        Span<byte> copy = word.Length <= 64 ? stackalloc byte[64 + Slack] : new byte[word.Length + Slack];
        word.CopyTo(copy);
        fixed (byte* start = copy) return intern ? Intern(start, word.Length) : Find(start, word.Length);
    }

    [MethodImpl(Hot.Loop)]
    private int Add(byte* word, int length)
    {
        int start = starts[Count];
        if (Count + 2 > starts.Length) Array.Resize(ref starts, starts.Length * 2);
        if (start + length + Slack > bytes.Length) Array.Resize(ref bytes, checked((start + length + Slack) * 2));
        new ReadOnlySpan<byte>(word, length).CopyTo(bytes.AsSpan(start));
        starts[++Count] = start + length;
        if (Count * 2L <= slots.Length)
        {
            Place(Count - 1);
        }
        else
        {
            slots = new Slot[slots.Length * 2L];
            shift--;
            for (int id = 0; id < Count; id++) Place(id);
        }

        return Count - 1;
    }

    [MethodImpl(Hot.Loop)]
    private void Place(int id)
    {
        fixed (byte* word = &bytes[starts[id]])
        {
            int length = starts[id + 1] - starts[id];
            ulong head = Head(word, length);
            long at = Home(word, length, head);
            while (slots[at].Length != 0) at = (at + 1) & (slots.Length - 1);
            slots[at] = new Slot(head, length, id);
        }
    }

    private readonly record struct Slot(ulong Head, int Length, int Id);
}
