using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Reads lines of an n-gram and its count, in any order and with repeats. Blocks are parsed in parallel.</summary>
internal static class CountReader
{
    // Above this a double no longer holds every integer, and no text is that large.
    private const double LargestCount = 1L << 53;

    public static NGramCounts Read(IReadOnlyList<string> files, int order, Job job)
    {
        var words = new VocabularyBuilder();
        var list = new NativeList<int>(job);
        int longest = 0;
        OrderedPipeline.Run(
            files.SelectMany(path => InputFile.ReadBlocks(path, null, job, assumeLatin1: true).Select(block => (Path: path, Block: block))),
            () => new Parser(order, job),
            (item, parser) => parser.Parse(item.Block, item.Path),
            (_, parser) => longest = Math.Max(longest, parser.MoveRows(words, list)),
            job);
        using NativeArray<int> rows = list.Finish();
        if (longest == 0) throw new LmAdaptException("EmptyCounts", "The file holds no n-gram with a count. Check the path.", files[0]);
        Vocabulary vocabulary = words.Build(out int[] finalIds);
        Renumber(rows, finalIds, job);
        return CountRows.Build(rows, longest, vocabulary, job);
    }

    [MethodImpl(Hot.Loop)]
    private static void Renumber(NativeArray<int> rows, int[] ids, Job job)
    {
        for (long at = 0, row = 0; at < rows.Length; at += 1 + SortedSequences.RowPayload, row++)
        {
            if (row % 65536 == 0) job.Progress("Numbering words", (double)at / rows.Length);
            for (; rows[at] >= 0; at++) rows[at] = ids[rows[at]];
            rows[at] = ~ids[~rows[at]];
        }
    }

    /// <summary>One thread's parser. It numbers words in a table of its own, so that threads share nothing while they parse.</summary>
    private sealed unsafe class Parser(int order, Job job)
    {
        private readonly WordTable table = VocabularyBuilder.NewTable();
        private readonly List<int> sharedIds = [];
        private readonly List<(int End, double Count)> lines = [];
        private int[] tokens = [];

        [MethodImpl(Hot.Loop)]
        public void Parse(TextBlock block, string path)
        {
            using TextBlock owned = block;
            if (block.LineNumber(0) == 1) RefuseBooksFormat(block, path);
            if (tokens.Length < block.Length / 2) tokens = new int[block.Length / 2];
            lines.Clear();
            fixed (byte* start = block.Buffer)
            {
                byte* field = start;
                for (int at = 0, used = 0, first = 0, length = 0, line = 0; at < block.Length; at++)
                {
                    if (start[at] > ' ')
                    {
                        // A field is known to be a word only when another follows it.
                        if (length > 0) tokens[used++] = table.Intern(field, length);
                        field = start + at;
                        at += length = WordTable.Measure(field);
                    }

                    if (start[at] != '\n') continue;
                    if (length > 0) lines.Add((used, CountOf(new(field, length), used - first, path, block.LineNumber(line))));
                    (first, length, line) = (used, 0, line + 1);
                }
            }
        }

        /// <summary>Appends the parsed lines as rows over the shared words, and returns the length of the longest.</summary>
        [MethodImpl(Hot.Loop)]
        public int MoveRows(VocabularyBuilder words, NativeList<int> rows)
        {
            for (int id = sharedIds.Count; id < table.Count; id++)
            {
                ReadOnlySpan<byte> word = table[id];
                if (id < Vocabulary.FirstWord) sharedIds.Add(id);
                else if (word.SequenceEqual("<S>"u8)) sharedIds.Add(Vocabulary.Start);
                else if (word.SequenceEqual("</S>"u8)) sharedIds.Add(Vocabulary.End);
                else sharedIds.Add(words.AddVerbatim(word));
            }

            int longest = 0, first = 0;
            foreach ((int end, double count) in lines)
            {
                Span<int> ngram = tokens.AsSpan(first, end - first);
                first = end;
                if (ngram.Length > order || count == 0) continue;
                foreach (ref int word in ngram) word = sharedIds[word];
                if (ngram.Slice(1).IndexOf(Vocabulary.Start) >= 0 || ngram.Slice(0, ngram.Length - 1).IndexOf(Vocabulary.End) >= 0)
                {
                    job.Warn("N-grams that cross the start or end of a sentence were left out.");
                    continue;
                }

                CountRows.Write(rows.Append(ngram.Length + SortedSequences.RowPayload), ngram, count);
                longest = Math.Max(longest, ngram.Length);
            }

            return longest;
        }

        private static double CountOf(ReadOnlySpan<byte> field, int words, string path, long line)
        {
            bool isNumber = Utf8Parser.TryParse(field, out double count, out int read) && read == field.Length;
            if (isNumber && count is >= 0 and <= LargestCount && words is > 0 and <= NGramTrie.MaxOrder) return count;
            string fault = field.SequenceEqual("\\data\\"u8) ? "This is an ARPA model, not a count file. Read it with Import-LanguageModel."
                : !isNumber ? "The line does not end in a count. Give an n-gram and its count on each line, or count plain text with New-NGramCount."
                : words is 0 or > NGramTrie.MaxOrder ? $"The line has {words} words before its count. Give from 1 to {NGramTrie.MaxOrder}."
                : "The count is negative or too large. Give a count from 0 to 2^53.";
            throw new LmAdaptException("InvalidCountFile", fault, path, line);
        }

        // Its years and volume counts would otherwise pass for words and counts.
        private static void RefuseBooksFormat(TextBlock block, string path)
        {
            string line = Utf8Text.Encoding.GetString(block.Bytes.Slice(0, block.Bytes.IndexOf((byte)'\n')));
            if (!Regex.IsMatch(line, @"\t[12][0-9]{3}([\t,][0-9]+){2,3}$")) return;
            throw new LmAdaptException("InvalidCountFile", "These are Google Books counts by year. Keep only the columns of the n-gram and its match count.", path, 1);
        }
    }
}
