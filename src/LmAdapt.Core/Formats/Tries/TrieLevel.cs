using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>A field of a packed record. Fields fill each byte from its lowest bit.</summary>
internal readonly record struct BitField(int Offset, int Width)
{
    /// <summary>The widest field that one unaligned 64-bit load always holds.</summary>
    public const int Widest = 57;

    public int End => Offset + Width;

    /// <summary>The bits that hold every value up to <paramref name="maximum"/>, which are none for 0.</summary>
    public static int WidthFor(long maximum) => maximum == 0 ? 0 : Bits.Needed(maximum);

    /// <summary>
    /// The field of the record that starts at <paramref name="recordBit"/>. Eight bytes must be readable there.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public unsafe long Read(byte* records, long recordBit)
    {
        long bit = recordBit + Offset;
        return (long)((Unsafe.ReadUnaligned<ulong>(records + (bit >> 3)) >> (int)(bit & 7)) & ((1UL << Width) - 1));
    }
}

/// <summary>
/// Where the n-grams of one length lie in a reversed trie, the layout that KenLM and Sphinx share. The root of an n-gram is its
/// last word, and each child puts an earlier word in front. A record's children run from its pointer to the next record's, in
/// the order of their words' ids, and one more record holds the last end. Unigrams are indexed by id and so hold no word.
/// </summary>
internal sealed record TrieLevel
{
    /// <summary>Stands for a table that the level does not have.</summary>
    public const long Absent = -1;

    /// <summary>The n-grams that the file's header counts.</summary>
    public required long Count { get; init; }

    /// <summary>The first byte of the records.</summary>
    public required long Start { get; init; }

    public required int RecordBits { get; init; }

    public BitField Word { get; init; }

    /// <summary>
    /// An index into <see cref="ProbabilityTable"/>, or without one a float, whose minus sign is implied if it has 31 bits.
    /// </summary>
    public BitField Probability { get; init; }

    public BitField Backoff { get; init; }

    /// <summary>The pointer, or its low bits if the level has <see cref="HighPointers"/>.</summary>
    public BitField Pointer { get; init; }

    /// <summary>The first byte of the floats that probabilities index.</summary>
    public long ProbabilityTable { get; init; } = Absent;

    public long BackoffTable { get; init; } = Absent;

    /// <summary>
    /// The first byte of 64-bit entries, of which number h is the first record whose pointer's high part is at least h.
    /// </summary>
    public long HighPointers { get; init; } = Absent;

    public long HighPointerCount { get; init; }

    /// <summary>The byte after a level above the unigrams, with its spare record and 8 bytes of padding.</summary>
    public long End => Start + ((((Count + 1) * RecordBits) + 7) / 8) + 8;

    /// <summary>Records of two floats and a pointer of so many bytes.</summary>
    public static TrieLevel Unigrams(long count, long start, int pointerBytes) => new()
    {
        Count = count,
        Start = start,
        RecordBits = 64 + (8 * pointerBytes),
        Probability = new(0, 32),
        Backoff = new(32, 32),
        Pointer = new(64, Math.Min(BitField.Widest, 8 * pointerBytes)),
    };

    /// <summary>
    /// Records of a word, a back-off code, a probability code and a pointer. The top order has 0 bits of the second and the last.
    /// </summary>
    public static TrieLevel Coded(
        long count, long start, int wordBits, int backoffBits, int probabilityBits, int pointerBits) => new()
        {
            Count = count,
            Start = start,
            RecordBits = wordBits + backoffBits + probabilityBits + pointerBits,
            Word = new(0, wordBits),
            Backoff = new(wordBits, backoffBits),
            Probability = new(wordBits + backoffBits, probabilityBits),
            Pointer = new(wordBits + backoffBits + probabilityBits, pointerBits),
        };
}
