using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>For each word, the words on one side of it with their counts: entries <c>Starts[word]</c> up to <c>Starts[word + 1]</c>.</summary>
internal sealed record Neighbours(int[] Starts, int[] Words, double[] Counts);

/// <summary>The bigram counts of a text, by first word and by second word.</summary>
/// <param name="Counts">How often each word occurs.</param>
internal sealed record WordBigrams(Vocabulary Vocabulary, double[] Counts, Neighbours After, Neighbours Before)
{
    public static WordBigrams Count(SentenceList text, Vocabulary? vocabulary, Job job)
    {
        NGramCounts counts = NGramCounter.Count(text, 2, vocabulary, job);
        using NGramTrie trie = counts.Trie;
        int size = trie.Vocabulary.Size, pairs = checked((int)(trie.NodeCount - trie.LevelStart(2)));
        var after = new Neighbours(new int[size + 1], new int[pairs], new double[pairs]);
        var unigrams = new double[size];
        for (int word = 0, at = 0; word < size; after.Starts[++word] = at)
        {
            long history = NGramTrie.Unigram(word);
            unigrams[word] = counts.Values[history];
            for (long node = trie.FirstChild(history); node < trie.EndChild(history); node++, at++)
            {
                (after.Words[at], after.Counts[at]) = (trie.Word(node), counts.Values[node]);
            }
        }

        counts.FreeValues();
        return new(trie.Vocabulary, unigrams, after, Transpose(after));
    }

    private static Neighbours Transpose(Neighbours after)
    {
        var before = new Neighbours(new int[after.Starts.Length], new int[after.Words.Length], new double[after.Words.Length]);
        foreach (int word in after.Words) before.Starts[word + 1]++;
        for (int word = 1; word < before.Starts.Length; word++) before.Starts[word] += before.Starts[word - 1];
        int[] next = [.. before.Starts];
        for (int word = 0; word + 1 < after.Starts.Length; word++)
        {
            for (int i = after.Starts[word]; i < after.Starts[word + 1]; i++)
            {
                int at = next[after.Words[i]]++;
                (before.Words[at], before.Counts[at]) = (word, after.Counts[i]);
            }
        }

        return before;
    }
}
