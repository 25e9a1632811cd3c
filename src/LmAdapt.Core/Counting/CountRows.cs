using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>Builds counts from rows of an n-gram and its count, in any order and with repeats, as count files have them.</summary>
internal static class CountRows
{
    /// <summary>Writes one row, of <c>ngram.Length + SortedSequences.RowPayload</c> integers.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Write(Span<int> row, ReadOnlySpan<int> ngram, double count)
    {
        ngram.CopyTo(row);
        long bits = BitConverter.DoubleToInt64Bits(count);
        (row[ngram.Length - 1], row[ngram.Length], row[ngram.Length + 1]) = (~ngram[^1], (int)bits, (int)(bits >> 32));
    }

    /// <summary>Sums repeated rows. A prefix without a row gets the sum of its children.</summary>
    public static NGramCounts Build(NativeArray<int> rows, int order, Vocabulary vocabulary, Job job)
    {
        using var sorted = new SortedSequences(rows, areRows: true, order, vocabulary, job);
        NativeArray<double> values = job.Allocate<double>(sorted.NodeCount);
        NGramTrie trie = sorted.BuildTrie(new Sum(rows, values));
        bool isFractional = false;
        for (long node = trie.NodeCount - 1; node > NGramTrie.Root; node--)
        {
            isFractional |= values[node] != Math.Floor(values[node]);
            if (values[node] > 0 || node >= trie.HistoryCount) continue;
            for (long child = trie.FirstChild(node); child < trie.EndChild(node); child++) values[node] += values[child];
        }

        return new(trie, values, isFractional: isFractional);
    }

    /// <summary>The counts up to a lower order, or over another vocabulary, whose missing words count as <c>&lt;unk&gt;</c>.</summary>
    public static NGramCounts Restrict(NGramCounts counts, int order, Vocabulary vocabulary, Job job)
    {
        if (order > counts.Order)
        {
            throw new LmAdaptException("OrderMismatch", $"The counts go up to order {counts.Order}. Ask for that order, or count again with -Order {order}.");
        }

        if (order == counts.Order && vocabulary == counts.Vocabulary) return counts;
        NGramTrie trie = counts.Trie;
        int[] map = trie.Vocabulary.MapTo(vocabulary);
        var rows = new NativeList<int>(job);
        for (int length = 1; length <= order && trie.LevelStart(length) < trie.NodeCount; length++)
        {
            var cursor = new TrieCursor(trie, trie.LevelStart(length));
            var ngram = new int[length];
            for (long node = trie.LevelStart(length); node < trie.LevelStart(length + 1); node++)
            {
                if (node % 65536 == 0) job.Progress("Mapping counts");
                ReadOnlySpan<int> words = cursor.MoveTo(node);
                for (int i = 0; i < length; i++) ngram[i] = map[words[i]];
                Write(rows.Append(length + SortedSequences.RowPayload), ngram, counts.Values[node]);
            }
        }

        using NativeArray<int> all = rows.Finish();
        return Build(all, order, vocabulary, job);
    }

    private readonly struct Sum(NativeArray<int> rows, NativeArray<double> values) : ISequenceSink
    {
        [MethodImpl(Hot.Inline)]
        public void Add(ReadOnlySpan<long> path, long position) =>
            values[path[^1]] += BitConverter.Int64BitsToDouble((uint)rows[position + path.Length] | ((long)rows[position + path.Length + 1] << 32));
    }
}
