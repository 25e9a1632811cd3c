using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Parses entries into rows for <see cref="SortedSequences"/>: word ids, then the bits of the probability and the back-off weight.</summary>
internal sealed unsafe class ArpaEntryParser(string path)
{
    private int[] rows = [];
    private int length;

    public Span<int> Rows => rows.AsSpan(0, length);

    public int Entries { get; private set; }

    /// <summary>Unigrams add their words to <paramref name="words"/>; longer entries only look them up there. <paramref name="ids"/> maps its numbers to ids.</summary>
    [MethodImpl(Hot.Loop)]
    public void Parse(ArpaChunk chunk, WordTable words, int[]? ids)
    {
        TextBlock block = chunk.Block;
        int order = chunk.Order, count = 0, entries = 0;
        fixed (byte* start = block.Buffer)
        {
            for (byte* at = start, end = start + block.Length; at < end; at++)
            {
                if (!SkipSpaces(ref at)) continue;
                if (rows.Length < count + order + SortedSequences.RowPayload) Array.Resize(ref rows, (count + order + SortedSequences.RowPayload) * 2);
                int[] row = rows;
                int offset = (int)(at - start);
                double probability = DecimalText.Read(ref at), backoff = 0;
                if (!(probability <= 0)) throw Fault(block, offset, probability > 0 ? "has a positive log probability, which must be 0 or less" : "does not start with a number (the decimal mark is a point)");
                for (int i = 0; i < order; i++)
                {
                    if (!SkipSpaces(ref at)) throw Fault(block, offset, "has too few words for its section");
                    int size = WordTable.Measure(at), word = ids is null ? words.Intern(at, size) : words.Find(at, size);
                    if (word < 0) throw UnknownWord(block, offset, at, size);
                    row[count++] = ids is null ? word : ids[word];
                    at += size;
                }

                if (SkipSpaces(ref at)) backoff = DecimalText.Read(ref at);
                if (!(backoff < 1000) || SkipSpaces(ref at)) throw Fault(block, offset, "has too many words for its section, or a back-off weight that is no number");
                row[count - 1] = ~row[count - 1];
                row[count++] = ToBits(probability);
                row[count++] = ToBits(backoff);
                entries++;
            }
        }

        (length, Entries) = (count, entries);
    }

    // False at the end of the line.
    [MethodImpl(Hot.Inline)]
    private static bool SkipSpaces(ref byte* at)
    {
        while (*at <= ' ' && *at != '\n') at++;
        return *at != '\n';
    }

    [MethodImpl(Hot.Inline)]
    private static int ToBits(double log10)
    {
        float value = log10 > Log10.Zero ? (float)log10 : Log10.Zero;
        return *(int*)&value;
    }

    private LmAdaptException UnknownWord(TextBlock block, int offset, byte* word, int size) =>
        Fault(block, offset, $"has the word '{Utf8Text.Encoding.GetString(word, Math.Min(size, 80))}', which is not among the unigrams");

    private LmAdaptException Fault(TextBlock block, int offset, string problem)
    {
        string line = Utf8Text.Encoding.GetString(block.Buffer, offset, Math.Min(80, block.Bytes.Slice(offset).IndexOf((byte)'\n')));
        return new("InvalidArpa", $"The entry '{line}' {problem}. Mend the line, or export the model again.", path, block.LineAt(offset));
    }
}
