using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Parses entries into rows for <see cref="SortedSequences"/>: word ids, then the bits of the probability and the back-off weight.</summary>
internal sealed unsafe class ArpaEntryParser(string path)
{
    private const int Batch = 32;

    private int[] rows = [];
    private int length;

    public Span<int> Rows => rows.AsSpan(0, length);

    public int Entries { get; private set; }

    /// <summary>Unigrams add their words to <paramref name="words"/>; longer entries only look them up there. <paramref name="ids"/> maps its numbers to ids.</summary>
    public void Parse(ArpaChunk chunk, WordTable words, int[]? ids)
    {
        int width = chunk.Order + SortedSequences.RowPayload;
        length = 0;
        fixed (byte* start = chunk.Block.Buffer)
        {
            // Words are looked up a batch after they were scanned, when their hash slots have arrived in the cache.
            for (int offset = 0; offset < chunk.Block.Length;)
            {
                int first = length;
                if (rows.Length < first + (Batch * width)) Array.Resize(ref rows, (first + (Batch * width)) * 2);
                offset = Scan(chunk, start, offset, words);
                LookUp(chunk, start, rows.AsSpan(first, length - first), words, ids);
            }
        }

        Entries = length / width;
    }

    // Adds a batch of rows that hold each word's offset in place of its id. Returns where the next line starts.
    [MethodImpl(Hot.Loop)]
    private int Scan(ArpaChunk chunk, byte* start, int from, WordTable words)
    {
        (TextBlock block, int order, int count, int[] row) = (chunk.Block, chunk.Order, length, rows);
        byte* at = start + from, end = start + block.Length;
        for (int line = 0; line < Batch && at < end; line++, at++)
        {
            if (*(at = SkipSpaces(at)) == '\n') continue;
            int offset = (int)(at - start), size = WordTable.Measure(at);
            double probability = DecimalText.Read(at, size), backoff = 0;
            if (!(probability <= 0)) throw Fault(block, offset, probability > 0 ? "has a positive log probability, which must be 0 or less" : "does not start with a number (the decimal mark is a point)");
            for (int i = 0; i < order; i++)
            {
                if (*(at = SkipSpaces(at + size)) == '\n') throw Fault(block, offset, "has too few words for its section");
                size = MeasureWord(at);
                words.Prefetch(at, size);
                row[count++] = (int)(at - start);
            }

            if (*(at = SkipSpaces(at + size)) != '\n')
            {
                backoff = DecimalText.Read(at, size = WordTable.Measure(at));
                if (!(backoff < 1000) || *(at = SkipSpaces(at + size)) != '\n') throw Fault(block, offset, "has too many words for its section, or a back-off weight that is no number");
            }

            row[count++] = ToBits(probability);
            row[count++] = ToBits(backoff);
        }

        length = count;
        return (int)(at - start);
    }

    [MethodImpl(Hot.Loop)]
    private void LookUp(ArpaChunk chunk, byte* start, Span<int> batch, WordTable words, int[]? ids)
    {
        int order = chunk.Order;
        for (int row = 0; row < batch.Length; row += order + SortedSequences.RowPayload)
        {
            for (int i = row; i < row + order; i++)
            {
                byte* at = start + batch[i];
                int size = MeasureWord(at);
                int word = ids is null ? words.Intern(at, size) : words.Find(at, size);
                if (word < 0) throw UnknownWord(chunk.Block, batch[i], size);
                batch[i] = ids is null ? word : ids[word];
            }

            batch[row + order - 1] = ~batch[row + order - 1];
        }
    }

    // Stops at the next field, or at the end of the line.
    [MethodImpl(Hot.Inline)]
    private static byte* SkipSpaces(byte* at)
    {
        while (IsGap(*at) && *at != '\n') at++;
        return at;
    }

    // Other control characters are part of a word: KenLM keeps those of its training text.
    [MethodImpl(Hot.Inline)]
    private static bool IsGap(byte unit)
    {
        const long Gaps = (1L << 0) | (1L << '\t') | (1L << '\n') | (1L << '\r') | (1L << ' ');
        return unit <= ' ' && ((Gaps >> unit) & 1) != 0;
    }

    [MethodImpl(Hot.Inline)]
    private static int MeasureWord(byte* word)
    {
        int size = WordTable.Measure(word);
        while (!IsGap(word[size])) size += 1 + WordTable.Measure(word + size + 1);
        return size;
    }

    [MethodImpl(Hot.Inline)]
    private static int ToBits(double log10)
    {
        float value = log10 > Log10.Zero ? (float)log10 : Log10.Zero;
        return *(int*)&value;
    }

    private LmAdaptException UnknownWord(TextBlock block, int offset, int size) => Fault(
        block, block.Bytes.Slice(0, offset).LastIndexOf((byte)'\n') + 1, $"has the word '{Utf8Text.Encoding.GetString(block.Buffer, offset, Math.Min(size, 80))}', which is not among the unigrams");

    private LmAdaptException Fault(TextBlock block, int offset, string problem)
    {
        string line = Utf8Text.Encoding.GetString(block.Buffer, offset, Math.Min(80, block.Bytes.Slice(offset).IndexOf((byte)'\n')));
        return new("InvalidArpa", $"The entry '{line}' {problem}. Mend the line, or export the model again.", path, block.LineAt(offset));
    }
}
