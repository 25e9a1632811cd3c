using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Counting;

internal static class TrieFilter
{
    /// <summary>
    /// The n-grams that are marked in <paramref name="keep"/> along with all their prefixes, and whose words are all in
    /// <paramref name="vocabulary"/>. That is the trie's own or a part of it, and every word of it stays as a unigram.
    /// <paramref name="origins"/> gives the old node of each new one.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static NGramTrie Filter(this NGramTrie trie, NativeArray<bool> keep, Vocabulary vocabulary, Job job, out IntegerArray origins)
    {
        int[] map = trie.Vocabulary.MapTo(vocabulary);
        for (int word = Vocabulary.FirstWord; word < map.Length; word++)
        {
            if (map[word] == Vocabulary.Unknown) map[word] = -1;
        }

        long most = trie.LevelStart(2);
        for (long node = most; node < trie.NodeCount; node++) most += keep[node] ? 1 : 0;
        origins = IntegerArray.Allocate(most, trie.NodeCount, job);
        var words = IntegerArray.Allocate(most, vocabulary.Size, job);
        var firstChildren = IntegerArray.Allocate(Math.Min(most, trie.HistoryCount) + 1, most, job);
        var starts = new long[trie.Order + 2];
        long count = starts[1] = 1;
        for (int length = 0; length < trie.Order; length++)
        {
            for (long history = starts[length]; history < starts[length + 1]; history++)
            {
                if (history % 65536 == 0) job.Progress("Dropping n-grams");
                firstChildren[history] = count;
                for (long child = trie.FirstChild(origins[history]), end = trie.EndChild(origins[history]); child < end; child++)
                {
                    if ((length > 0 && !keep[child]) || map[trie.Word(child)] < 0) continue;
                    origins[count] = child;
                    words[count++] = map[trie.Word(child)];
                }
            }

            starts[length + 2] = count;
        }

        firstChildren[starts[^2]] = count;
        firstChildren.Truncate(starts[^2] + 1);
        words.Truncate(count);
        origins.Truncate(count);
        return new(vocabulary, starts, words, firstChildren);
    }

    /// <summary>The values of the first <paramref name="count"/> nodes that <see cref="Filter"/> kept.</summary>
    public static NativeArray<T> Gather<T>(this NativeArray<T> values, IntegerArray origins, long count, Job job)
        where T : unmanaged
    {
        NativeArray<T> gathered = job.Allocate<T>(count);
        job.For(count, 1 << 16, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long node = begin; node < end; node++) gathered[node] = values[origins[node]];
        });
        return gathered;
    }
}
