namespace LmAdapt.Formats;

/// <summary>Where the parts of a KenLM trie lie: header, sorted hashes of the words, value tables, levels, words.</summary>
internal sealed class KenLMTrieLayout
{
    private const int QuantizationVersion = 2, ArrayVersion = 0, QuantizationHeaderBytes = 8;
    private const int ExactProbabilityBits = 31, ExactBackoffBits = 32;

    private readonly List<TrieLevel> levels = [];

    // Where the block of each pointer array begins.
    private readonly List<long> arrayOffsets = [];

    public KenLMTrieLayout(IReadOnlyList<long> counts, KenLMTrieOptions options)
    {
        Options = options;
        Header = new(options.Kind, counts) { Multiplier = options.Multiplier, HasWords = options.HasWords };
        long table = QuantizationOffset + QuantizationHeaderBytes;
        long probabilityBytes = (long)sizeof(float) << options.ProbabilityBits;
        long tableBytes = probabilityBytes + ((long)sizeof(float) << options.BackoffBits);
        long unigrams = options.IsQuantized ? table + ((counts.Count - 2) * tableBytes) + probabilityBytes : QuantizationOffset;
        levels.Add(TrieLevel.Unigrams(counts[0], unigrams, sizeof(long)));
        End = unigrams + ((counts[0] + 2) * levels[0].RecordBits / 8);
        for (int length = 2; length <= counts.Count; length++, table += tableBytes)
        {
            TrieLevel level = length == counts.Count ? Records(length, End, 0) : Middle(length, End);
            levels.Add(
                options.IsQuantized ? level with { ProbabilityTable = table, BackoffTable = table + probabilityBytes } : level);
            End = level.End;
        }
    }

    public KenLMHeader Header { get; }

    public KenLMTrieOptions Options { get; }

    public IReadOnlyList<TrieLevel> Levels => levels;

    /// <summary>The number of hashes stands here, in place of id 0, and then the hash of each id.</summary>
    public long HashesOffset => Header.BodyOffset;

    /// <summary>Where the n-grams end and the words begin.</summary>
    public long End { get; }

    private long QuantizationOffset => HashesOffset + ((Header.Counts[0] + 1) * sizeof(ulong));

    /// <summary>Each option is stored where the ones before it imply.</summary>
    public static KenLMTrieLayout Read(ModelSource source, NativeArray<byte> file)
    {
        var header = KenLMHeader.Read(source, file);
        var layout = new KenLMTrieLayout(header.Counts, new() { HasWords = header.HasWords, Multiplier = header.Multiplier });
        if (header.Kind is KenLMKind.QuantizedTrie or KenLMKind.QuantizedArrayTrie)
        {
            layout = layout.ReadQuantization(source, file);
        }

        if (header.Kind is KenLMKind.ArrayTrie or KenLMKind.QuantizedArrayTrie) layout = layout.ReadArrays(source, file);
        KenLMWords.RequireLength(source, file, layout.End);
        return layout;
    }

    /// <summary>Writes the header and the options.</summary>
    public void Write(NativeArray<byte> file)
    {
        Header.Write(file);
        if (Options.IsQuantized)
        {
            file.PutAll<byte>(
                QuantizationOffset, [QuantizationVersion, (byte)Options.ProbabilityBits, (byte)Options.BackoffBits]);
        }

        foreach (long offset in arrayOffsets) file.PutAll<byte>(offset, [ArrayVersion, (byte)Options.PointerBits!.Value]);
    }

    // The high bits that an array takes off each pointer: as many as save most, since an entry of the array costs 64 bits.
    private static int BitsMovedToArray(long records, long children, int most)
    {
        int width = BitField.WidthFor(children);
        return Enumerable.Range(0, Math.Min(width, most) + 1)
            .OrderBy(bits => (64 * (children >> (width - bits))) - (bits * (records + 1))).First();
    }

    private KenLMTrieLayout ReadQuantization(ModelSource source, NativeArray<byte> file)
    {
        KenLMWords.RequireLength(source, file, QuantizationOffset + QuantizationHeaderBytes);
        int version = file[QuantizationOffset];
        int probabilityBits = file[QuantizationOffset + 1];
        int backoffBits = file[QuantizationOffset + 2];
        if (version != QuantizationVersion)
        {
            throw KenLMHeader.UnknownVersion(source, $"altered, or quantised in the unknown way {version}");
        }

        if (Math.Min(probabilityBits, backoffBits) < 1 || Math.Max(probabilityBits, backoffBits) > KenLMTrieOptions.MostCodeBits)
        {
            throw source.Damaged($"it claims values of {probabilityBits} and {backoffBits} bits");
        }

        return new(Header.Counts, Options with { ProbabilityBits = probabilityBits, BackoffBits = backoffBits });
    }

    // A bigram model has no pointer to compress, and so does not record the option.
    private KenLMTrieLayout ReadArrays(ModelSource source, NativeArray<byte> file)
    {
        if (Header.Order == 2) return new(Header.Counts, Options with { PointerBits = 0 });
        long first = levels[1].Start;
        KenLMWords.RequireLength(source, file, first + 2);
        if (file[first] != ArrayVersion)
        {
            throw KenLMHeader.UnknownVersion(source, $"altered, or compressed in the unknown way {file[first]}");
        }

        return new(Header.Counts, Options with { PointerBits = file[first + 1] });
    }

    private TrieLevel Middle(int length, long start)
    {
        long children = Header.Counts[length];
        int pointerBits = BitField.WidthFor(children);
        if (Options.PointerBits is not { } most) return Records(length, start, pointerBits);

        // The block has 8 bytes of its own and 7 to spare, so that its entries can begin at a multiple of 8.
        int lowBits = pointerBits - BitsMovedToArray(Header.Counts[length - 1], children, most);
        long entries = (children >> lowBits) + 1;
        long aligned = (start + 7) / 8 * 8;
        arrayOffsets.Add(start);
        TrieLevel level = Records(length, start + (8 * (entries + 1)) + 7, lowBits);
        return level with { HighPointers = aligned + 8, HighPointerCount = entries };
    }

    private TrieLevel Records(int length, long start, int pointerBits)
    {
        bool isTop = length == Header.Order;
        long count = Header.Counts[length - 1];
        int wordBits = BitField.WidthFor(Header.Counts[0]);
        if (Options.IsQuantized)
        {
            return TrieLevel.Coded(count, start, wordBits, isTop ? 0 : Options.BackoffBits, Options.ProbabilityBits, pointerBits);
        }

        // Exact values stand the other way round.
        int backoffBits = isTop ? 0 : ExactBackoffBits;
        return TrieLevel.Coded(count, start, wordBits, backoffBits, ExactProbabilityBits, pointerBits) with
        {
            Probability = new(wordBits, ExactProbabilityBits),
            Backoff = new(wordBits + ExactProbabilityBits, backoffBits),
        };
    }
}
