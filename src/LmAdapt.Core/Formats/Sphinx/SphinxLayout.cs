namespace LmAdapt.Formats;

/// <summary>
/// Where the parts of a Sphinx binary lie. They follow from the counts alone: header, value tables, levels, words.
/// </summary>
internal sealed class SphinxLayout
{
    public const int MaxOrder = 5, CodeBits = 16, TableLength = 1 << CodeBits;

    /// <summary>The only kind of quantisation that Sphinx still reads: 16 bits.</summary>
    public const int QuantizationKind = 1;

    /// <summary>Values are logarithms to base 1.0001, and this is its log10.</summary>
    public const double Log10OfBase = 4.3427276862669637e-5;

    private const int TableBytes = TableLength * sizeof(float);

    public SphinxLayout(IReadOnlyList<long> counts)
    {
        int order = counts.Count;
        KindOffset = CountsOffset + (order * sizeof(uint));
        long table = KindOffset + sizeof(int);
        long start = order == 1 ? KindOffset : table + (((2 * order) - 3) * TableBytes);
        List<TrieLevel> levels = [TrieLevel.Unigrams(counts[0], start, sizeof(uint))];
        start += (counts[0] + 1) * levels[0].RecordBits / 8;
        for (int length = 2; length <= order; length++, table += 2 * TableBytes)
        {
            bool isTop = length == order;
            int pointerBits = isTop ? 0 : BitField.WidthFor(counts[length]);
            var level = TrieLevel.Coded(
                counts[length - 1], start, BitField.WidthFor(counts[0]), isTop ? 0 : CodeBits, CodeBits, pointerBits);
            levels.Add(level with { ProbabilityTable = table, BackoffTable = isTop ? TrieLevel.Absent : table + TableBytes });
            start = level.End;
        }

        Levels = levels;
        WordBytesOffset = start;
    }

    public static ReadOnlySpan<byte> Magic => "Trie Language Model"u8;

    public static int OrderOffset => Magic.Length;

    public static int CountsOffset => OrderOffset + 1;

    /// <summary>Where <see cref="QuantizationKind"/> stands, in a model above order 1.</summary>
    public long KindOffset { get; }

    public IReadOnlyList<TrieLevel> Levels { get; }

    /// <summary>Where the number of bytes of the words stands.</summary>
    public long WordBytesOffset { get; }

    public long WordsOffset => WordBytesOffset + sizeof(uint);
}
