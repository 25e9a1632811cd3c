using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>
/// Steps through a back-off model. A state is the node of the longest history that the model stores: a trie holds every
/// prefix, so a longer history starts no n-gram and cannot matter.
/// </summary>
internal sealed class BackoffStepper(BackoffModel model) : ModelStepper
{
    private readonly NGramTrie trie = model.Trie;
    private readonly long firstBigram = model.Trie.LevelStart(2);
    private readonly long firstTrigram = model.Trie.LevelStart(3);

    // A search visits few of a model's histories, so their suffixes are found on demand.
    private readonly Dictionary<long, long> longSuffixes = [];

    public override ModelState Start => trie.Order > 1 ? new(NGramTrie.Unigram(Vocabulary.Start)) : Empty;

    public override ModelState Empty => new(NGramTrie.Root);

    [MethodImpl(Hot.Loop)]
    public override double Step(ModelState state, int word, out ModelState after)
    {
        long history = state.Id;
        RequireKnown(history, trie.HistoryCount, word, model.Vocabulary);
        double backoff = 0;
        long node = trie.FindChild(history, word);
        while (node == NGramTrie.None)
        {
            backoff += model.Backoffs[history];
            history = Suffix(history);
            node = trie.FindChild(history, word);
        }

        after = new(node < trie.HistoryCount ? node : ShorterHistory(history, word));
        return backoff + model.Probabilities[node];
    }

    // An n-gram of the top order is no history, so the next state is its longest stored suffix.
    [MethodImpl(Hot.Inline)]
    private long ShorterHistory(long history, int word)
    {
        while (history != NGramTrie.Root)
        {
            history = Suffix(history);
            long node = trie.FindChild(history, word);
            if (node != NGramTrie.None) return node;
        }

        return NGramTrie.Root;
    }

    [MethodImpl(Hot.Inline)]
    private long Suffix(long history)
    {
        if (history < firstBigram) return NGramTrie.Root;
        if (history < firstTrigram) return NGramTrie.Unigram(trie.Word(history));
        return longSuffixes.TryGetValue(history, out long suffix) ? suffix : FindLongSuffix(history);
    }

    private long FindLongSuffix(long history)
    {
        int[] words = trie.NGram(history);
        long suffix = NGramTrie.None;
        for (int first = 1; suffix == NGramTrie.None; first++) suffix = trie.Find(words.AsSpan(first));
        longSuffixes.Add(history, suffix);
        return suffix;
    }
}
