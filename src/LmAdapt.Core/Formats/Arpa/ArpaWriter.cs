using System.Runtime.CompilerServices;
using System.Text;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Writes the ARPA that every decoder reads: UTF-8, LF, tabs, plain decimals, a back-off weight on every entry below the
/// top order, and entries sorted by prefix in unigram order. Threads format runs of entries, which are written in turn.
/// </summary>
internal sealed unsafe class ArpaWriter(BackoffModel model)
{
    private const int RunLength = 1 << 14;
    private const int Ahead = 8;

    private readonly NGramTrie trie = model.Trie;

    // The words that the prefix holds, and where each ends.
    private readonly (int Id, int End)[] spelt = new (int, int)[model.Order];
    private byte[] buffer = new byte[1 << 16], prefix = new byte[256];
    private int length;

    public static void Write(BackoffModel model, Stream stream, Job job) => Write(model, (bytes, length) => stream.Write(bytes, 0, length), job);

    /// <param name="write">Receives the file in pieces, each as a buffer and the length that is used of it.</param>
    public static void Write(BackoffModel model, Action<byte[], int> write, Job job)
    {
        NGramTrie trie = model.Trie;
        WriteText("\\data\\\n" + string.Concat(model.NGramCount.Select((count, i) => FormattableString.Invariant($"ngram {i + 1}={count}\n"))));
        for (int level = 1; level <= trie.Order; level++)
        {
            int order = level;
            long first = order == 1 && model.Vocabulary.IsClosed ? NGramTrie.Unigram(Vocabulary.Start) : trie.LevelStart(order), end = trie.LevelStart(order + 1);
            WriteText(FormattableString.Invariant($"\n\\{order}-grams:\n"));
            OrderedPipeline.Run(
                Runs(first, end),
                () => new ArpaWriter(model),
                (begin, writer) => writer.Format(begin, Math.Min(end, begin + RunLength), order),
                (begin, writer) =>
                {
                    job.Progress("Writing n-grams", (double)begin / trie.NodeCount);
                    write(writer.buffer, writer.length);
                },
                job);
        }

        WriteText("\n\\end\\\n");

        void WriteText(string text) => write(Encoding.ASCII.GetBytes(text), text.Length);
    }

    private static IEnumerable<long> Runs(long first, long end)
    {
        for (long begin = first; begin < end; begin += RunLength) yield return begin;
    }

    // Copies in steps of 16 bytes, past the end: both sides have that much to spare.
    [MethodImpl(Hot.Inline)]
    private static byte* Copy(byte* target, ref byte source, int count)
    {
        int at = 0;
        do Unsafe.CopyBlockUnaligned(ref target[at], ref Unsafe.Add(ref source, at), WordTable.Slack);
        while ((at += WordTable.Slack) < count);
        return target + count;
    }

    [MethodImpl(Hot.Loop)]
    private void Format(long begin, long end, int order)
    {
        Vocabulary vocabulary = trie.Vocabulary;
        long history = trie.Parent(begin);
        TrieCursor? cursor = order == 1 ? null : new(trie, history);
        length = 0;
        for (long node = begin; node < end; history++)
        {
            long last = Math.Min(end, trie.EndChild(history));
            vocabulary.Prefetch(trie.Word(Math.Min(history + Ahead, trie.NodeCount - 1)));
            int prefixLength = node < last ? SpellPrefix(cursor is null ? default : cursor.MoveTo(history)) : 0;
            for (; node < last; node++)
            {
                vocabulary.Prefetch(trie.Word(Math.Min(node + Ahead, end - 1)));
                ReadOnlySpan<byte> word = vocabulary.Written(trie.Word(node));
                int needed = length + prefixLength + word.Length + (3 * DecimalText.LongestWritten);
                if (needed > buffer.Length) Array.Resize(ref buffer, needed * 2);
                fixed (byte* start = buffer)
                {
                    float probability = model.Probabilities[node];
                    byte* at = DecimalText.Write(start + length, probability > Log10.Zero ? probability : Log10.Zero);
                    at = Copy(Copy(at, ref prefix[0], prefixLength), ref Unsafe.AsRef(in word[0]), word.Length);
                    *at = (byte)'\t';
                    if (node < trie.HistoryCount) at = DecimalText.Write(at + 1, model.Backoffs[node]);
                    *at = (byte)'\n';
                    length = (int)(at + 1 - start);
                }
            }
        }
    }

    // A tab, and then each word of the history with a space after it. The start that it shares with the one before stays.
    [MethodImpl(Hot.Loop)]
    private int SpellPrefix(ReadOnlySpan<int> history)
    {
        prefix[0] = (byte)'\t';
        int place = 0;
        while (place < history.Length && spelt[place].Id == history[place] && spelt[place].End > 0) place++;
        int count = place == 0 ? 1 : spelt[place - 1].End;
        for (; place < history.Length; place++)
        {
            ReadOnlySpan<byte> word = trie.Vocabulary.Written(history[place]);
            int needed = count + word.Length + (2 * WordTable.Slack);
            if (needed > prefix.Length) Array.Resize(ref prefix, 2 * needed);
            fixed (byte* start = prefix) *Copy(start + count, ref Unsafe.AsRef(in word[0]), word.Length) = (byte)' ';
            count += word.Length + 1;
            spelt[place] = (history[place], count);
        }

        return count;
    }
}
