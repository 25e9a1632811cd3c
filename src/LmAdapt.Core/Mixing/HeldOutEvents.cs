using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A word after the longest history that a trie stores, and how often some text has the two.</summary>
internal readonly record struct HeldOutEvent(long History, int Word, int Count);

/// <summary>Reduces a text to what the weights of a merge are fitted to.</summary>
internal static class HeldOutEvents
{
    /// <summary>The events in a fixed order. Words that no component knows say nothing about the weights, and are left out.</summary>
    public static HeldOutEvent[] Of(Corpus text, NGramTrie union, Job job)
    {
        SentenceList sentences = text.Read(job);
        SpellingCheck.Warn(sentences, union.Vocabulary, job);
        int[] map = sentences.Vocabulary.MapTo(union.Vocabulary);
        var counts = new SortedDictionary<(long History, int Word), int>();
        for (int sentence = 0; sentence < sentences.Count; sentence++)
        {
            job.Progress("Reading the text to tune on", (double)sentence / sentences.Count);
            int[] words = [Vocabulary.Start, .. sentences.Tokens(sentence).ToArray().Select(token => map[token])];
            for (int at = 1; at < words.Length; at++)
            {
                if (words[at] == Vocabulary.Unknown) continue;
                (long, int) key = (LongestHistory(union, words.AsSpan(0, at)), words[at]);
                counts.TryGetValue(key, out int count);
                counts[key] = count + 1;
            }
        }

        if (!counts.Keys.Any(key => key.Word >= Vocabulary.FirstWord)) throw Interpolation.NoKnownWord(text.Name);
        return [.. counts.Select(pair => new HeldOutEvent(pair.Key.History, pair.Key.Word, pair.Value))];
    }

    private static long LongestHistory(NGramTrie union, ReadOnlySpan<int> words)
    {
        for (int length = Math.Min(words.Length, union.Order - 1); length > 0; length--)
        {
            long node = union.Find(words.Slice(words.Length - length));
            if (node != NGramTrie.None) return node;
        }

        return NGramTrie.Root;
    }
}
