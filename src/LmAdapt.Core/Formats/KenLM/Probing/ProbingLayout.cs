namespace LmAdapt.Formats;

/// <summary>
/// Where the parts of a KenLM probing file lie: header, table of words' hashes, unigrams, a table for each order, words.
/// </summary>
internal sealed unsafe class ProbingLayout
{
    // A key and one value: a word's id, or the probability of an n-gram of the top order.
    private const int ShortSlotBytes = 12;
    private const float LargestMultiplier = 1000;

    // By the length of the n-grams less one. The words' table stands in for the unigrams, which are an array.
    private readonly List<(long Start, long Slots, int SlotBytes)> tables = [];
    private readonly long unigramsOffset;
    private readonly int valueBytes;

    public ProbingLayout(KenLMHeader header)
    {
        Header = header;
        valueBytes = (header.Kind == KenLMKind.ProbingWithRestCosts ? 3 : 2) * sizeof(float);
        unigramsOffset = AddTable(WordCountOffset + sizeof(uint), header.Counts[0], ShortSlotBytes);
        End = unigramsOffset + ((header.Counts[0] + 1) * valueBytes);
        for (int length = 2; length <= header.Order; length++)
        {
            End = AddTable(End, header.Counts[length - 1], length == header.Order ? ShortSlotBytes : sizeof(ulong) + valueBytes);
        }
    }

    public KenLMHeader Header { get; }

    /// <summary>Where the number of ids stands. It is one above the header's count if KenLM added the unknown word.</summary>
    public long WordCountOffset => Header.BodyOffset + sizeof(uint);

    /// <summary>Where the n-grams end and the words begin.</summary>
    public long End { get; }

    public static ProbingLayout Read(ModelSource source, NativeArray<byte> file)
    {
        var header = KenLMHeader.Read(source, file);
        if (header.Multiplier is not (>= 1 and <= LargestMultiplier))
        {
            throw source.Damaged("its header has an impossible size for its tables");
        }

        var layout = new ProbingLayout(header);
        KenLMWords.RequireLength(source, file, layout.End);
        return layout;
    }

    public ProbingTable WordTable(NativeArray<byte> file) => Table(file, 1);

    /// <summary>The table of the n-grams of a length from 2 up.</summary>
    public ProbingTable Table(NativeArray<byte> file, int length)
    {
        (long start, long slots, int slotBytes) = tables[length - 1];
        return new(file.Pointer + start, slots, slotBytes);
    }

    /// <summary>The bits of a word's probability and then of its back-off weight.</summary>
    public uint* Unigram(NativeArray<byte> file, int id) => (uint*)(file.Pointer + unigramsOffset + ((long)id * valueBytes));

    // KenLM multiplies in single precision, so a large table is not quite the size that one would expect.
    private long AddTable(long start, long entries, int slotBytes)
    {
        long slots = Math.Max(entries + 1, (long)(float)(Header.Multiplier * (float)entries));
        tables.Add((start, slots, slotBytes));
        return start + (slots * slotBytes);
    }
}
