using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LmAdapt.Text;

/// <summary>Numbers UTF-8 words in the order they come. A word of up to 11 bytes is found without leaving its hash slot.</summary>
internal sealed unsafe class WordTable
{
    /// <summary>The bytes that must be readable after a word that is passed by pointer.</summary>
    public const int Slack = 16;

    private const int InlineBytes = 11;
    private const int Batch = 128;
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

    // Read from byte 11 - n on, this keeps the first n bytes of a word.
    private static ReadOnlySpan<byte> Masks =>
        [255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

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
    public int Find(byte* word, int length) => Search(KeyOf(word, length), word, length);

    /// <summary>The number of each word, or -1. The slots of many words are fetched at once.</summary>
    [MethodImpl(Hot.Loop)]
    [SkipLocalsInit]
    public void FindAll(byte* text, ReadOnlySpan<Field> words, Span<int> ids)
    {
        Key* keys = stackalloc Key[Batch];
        fixed (Slot* table = slots)
        {
            for (int first = 0; first < words.Length; first += Batch)
            {
                ReadOnlySpan<Field> batch = words.Slice(first, Math.Min(Batch, words.Length - first));
                for (int i = 0; i < batch.Length; i++)
                {
                    Key key = KeyOf(text + batch[i].Start, batch[i].Length);
                    keys[i] = key;
                    Bits.Prefetch(table + key.Home);
                }

                for (int i = 0; i < batch.Length; i++) ids[first + i] = Search(keys[i], text + batch[i].Start, batch[i].Length);
            }
        }
    }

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
    private Key KeyOf(byte* word, int length)
    {
        int inline = length;
        ulong rest = 0;
        if (length > InlineBytes)
        {
            inline = InlineBytes;
            for (int end = length; end > InlineBytes; end -= 8) rest = ((rest >> 29) + rest + *(ulong*)(word + end - 8)) * Spread;
        }

        ref byte mask = ref Unsafe.Add(ref MemoryMarshal.GetReference(Masks), InlineBytes - inline);
        ulong head = *(ulong*)word & Unsafe.ReadUnaligned<ulong>(ref mask);
        uint tail = (*(uint*)(word + 8) & Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref mask, 8)))
            | ((uint)(inline + (length > InlineBytes ? 1 : 0)) << 24);
        ulong hash = head + rest + (tail * Spread);
        return new(head, tail, (int)(((hash ^ (hash >> 32)) * Spread) >> shift));
    }

    [MethodImpl(Hot.Inline)]
    private int Search(Key key, byte* word, int length)
    {
        Slot[] table = slots;
        for (int at = key.Home; ; at = (at + 1) & (table.Length - 1))
        {
            ref Slot slot = ref table[at];
            bool startsAlike = slot.Head == key.Head && slot.Tail == key.Tail;
            if (startsAlike && (length <= InlineBytes || RestEquals(slot.Number - 1, word, length))) return slot.Number - 1;
            if (slot.Number == 0) return -1;
        }
    }

    [MethodImpl(Hot.Inline)]
    private bool RestEquals(int id, byte* word, int length)
    {
        int start = starts[id];
        if (starts[id + 1] - start != length) return false;
        for (int end = length; end > InlineBytes; end -= 8)
        {
            if (Unsafe.ReadUnaligned<ulong>(ref bytes[start + end - 8]) != *(ulong*)(word + end - 8)) return false;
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
            Key key = KeyOf(word, starts[id + 1] - starts[id]);
            int at = key.Home;
            while (slots[at].Number != 0) at = (at + 1) & (slots.Length - 1);
            slots[at] = new Slot(key.Head, key.Tail, id + 1);
        }
    }

    /// <param name="Head">The word's first eight bytes.</param>
    /// <param name="Tail">The next three, under the word's length up to 12.</param>
    /// <param name="Home">The slot where the search starts.</param>
    private readonly record struct Key(ulong Head, uint Tail, int Home);

    /// <param name="Number">The word's id plus 1, so that a free slot has 0.</param>
    private readonly record struct Slot(ulong Head, uint Tail, int Number);
}
