using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Parses entries into rows for <see cref="ModelAssembly"/>. One thread uses one parser.</summary>
internal sealed unsafe class ArpaEntryParser(string path)
{
    // Other control characters are part of a word: KenLM keeps those of its training text.
    private const ulong Gaps = (1UL << 0) | (1UL << '\t') | (1UL << '\n') | (1UL << '\r') | (1UL << ' ');
    private const double HighestBackoff = 1000;
    private const int LongestQuote = 80;

    private readonly FieldList fields = new(Gaps);
    private Field[] wordFields = [];
    private int[] numbers = [];
    private int[] rows = [];
    private int length;

    public Span<int> Rows => rows.AsSpan(0, length);

    public int Entries { get; private set; }

    /// <summary>Unigrams add their words to <paramref name="words"/>; longer entries only look them up there.</summary>
    /// <param name="ids">The id for each of the table's numbers, or null while the unigrams are read.</param>
    [MethodImpl(Hot.Loop)]
    public void Parse(ArpaChunk chunk, WordTable words, int[]? ids)
    {
        length = 0;
        fixed (byte* text = chunk.Block.Buffer)
        {
            for (int begin = 0, end; begin < chunk.Block.Length; begin = end)
            {
                end = Math.Min(chunk.Block.Length, begin + (2 * FieldList.UsualStretch));
                while (text[end - 1] != '\n') end++;
                fields.Read(text, begin, end);
                MakeRoom(chunk.Order);
                int firstRow = length;
                ReadOnlySpan<Field> spellings = wordFields.AsSpan(0, ReadValues(chunk, text));
                if (ids is null)
                {
                    AddNewWords(text, spellings, words, firstRow);
                    continue;
                }

                words.FindAll(text, spellings, numbers);
                FillInWords(chunk, spellings, ids, firstRow);
            }
        }

        Entries = length / (chunk.Order + SortedSequences.RowPayload);
    }

    [MethodImpl(Hot.Inline)]
    private static int ToBits(double log10)
    {
        float value = log10 > Log10.Zero ? (float)log10 : Log10.Zero;
        return *(int*)&value;
    }

    private void MakeRoom(int order)
    {
        if (wordFields.Length < fields.Fields.Length)
        {
            wordFields = new Field[2 * fields.Fields.Length];
            numbers = new int[wordFields.Length];
        }

        int needed = length + (fields.LineEnds.Length * (order + SortedSequences.RowPayload));
        if (rows.Length < needed) Array.Resize(ref rows, 2 * needed);
    }

    // Adds a row for each entry, with its values but not yet its words. Lists the words, and gives their number.
    [MethodImpl(Hot.Loop)]
    private int ReadValues(ArpaChunk chunk, byte* text)
    {
        int order = chunk.Order;
        ReadOnlySpan<Field> all = fields.Fields;
        Field[] spellings = wordFields;
        int wordCount = 0;
        int first = 0;
        foreach (int end in fields.LineEnds)
        {
            ReadOnlySpan<Field> line = all.Slice(first, end - first);
            first = end;
            if (line.IsEmpty) continue;
            double probability = DecimalText.Read(text + line[0].Start, line[0].Length);
            double backoff = 0;
            if (line.Length == order + 2) backoff = DecimalText.Read(text + line[^1].Start, line[^1].Length);
            bool isValid = probability <= 0 && backoff < HighestBackoff && (uint)(line.Length - order - 1) <= 1;
            if (!isValid) throw Fault(chunk.Block, line[0].Start, Problem(probability, hasAllWords: line.Length > order));
            for (int i = 1; i <= order; i++) spellings[wordCount++] = line[i];
            rows[length + order] = ToBits(probability);
            rows[length + order + 1] = ToBits(backoff);
            length += order + SortedSequences.RowPayload;
        }

        return wordCount;
    }

    [MethodImpl(Hot.Loop)]
    private void AddNewWords(byte* text, ReadOnlySpan<Field> spellings, WordTable words, int row)
    {
        foreach (Field word in spellings)
        {
            rows[row] = ~words.Intern(text + word.Start, word.Length);
            row += 1 + SortedSequences.RowPayload;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void FillInWords(ArpaChunk chunk, ReadOnlySpan<Field> spellings, int[] ids, int row)
    {
        ReadOnlySpan<int> found = numbers.AsSpan(0, spellings.Length);
        int unknown = found.IndexOf(-1);
        if (unknown >= 0) throw UnknownWord(chunk.Block, spellings[unknown]);
        int order = chunk.Order;
        int[] target = rows;
        for (int first = 0; first < found.Length; first += order)
        {
            for (int i = 0; i < order; i++) target[row + i] = ids[found[first + i]];
            target[row + order - 1] = ~target[row + order - 1];
            row += order + SortedSequences.RowPayload;
        }
    }

    private static string Problem(double probability, bool hasAllWords)
    {
        if (probability > 0) return "has a positive log probability, which must be 0 or less";
        if (double.IsNaN(probability)) return "does not start with a number (the decimal mark is a point)";
        return hasAllWords
            ? "has too many words for its section, or a back-off weight that is no number"
            : "has too few words for its section";
    }

    private LmAdaptException UnknownWord(TextBlock block, Field word)
    {
        int lineStart = block.Bytes.Slice(0, word.Start).LastIndexOf((byte)'\n') + 1;
        string spelling = Utf8Text.Encoding.GetString(block.Buffer, word.Start, Math.Min(word.Length, LongestQuote));
        return Fault(block, lineStart, $"has the word '{spelling}', which is not among the unigrams");
    }

    private LmAdaptException Fault(TextBlock block, int offset, string problem)
    {
        int size = Math.Min(LongestQuote, block.Bytes.Slice(offset).IndexOf((byte)'\n'));
        string line = Utf8Text.Encoding.GetString(block.Buffer, offset, size);
        string message = $"The entry '{line}' {problem}. Mend the line, or export the model again.";
        return new("InvalidArpa", message, path, block.LineAt(offset));
    }
}
