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
    private const int RememberedLinks = 1 << 14;

    // Indexing this many n-grams costs about what the index saves on one step.
    private const int NGramsIndexedPerStep = 50;

    private readonly NGramTrie trie = model.Trie;
    private readonly long firstBigram = model.Trie.LevelStart(2);
    private readonly long firstTrigram = model.Trie.LevelStart(3);

    // A search visits few of a model's histories, so the suffixes of long ones are found on demand.
    private readonly Link[] links = model.Order > 3 ? new Link[RememberedLinks] : [];

    private ChildIndex? index = model.Index.Known;
    private long stepsUntilIndex = model.Trie.NodeCount / NGramsIndexedPerStep;

    public override ModelState Start => trie.Order > 1 ? new(NGramTrie.Unigram(Vocabulary.Start)) : Empty;

    public override ModelState Empty => new(NGramTrie.Root);

    [MethodImpl(Hot.Loop)]
    public override double Step(ModelState state, int word, out ModelState after)
    {
        long history = state.Id;
        RequireKnown(history, trie.HistoryCount, word, trie.Vocabulary);
        if (index is null && --stepsUntilIndex < 0) index = model.Index.Get(new Job { Threads = 1 });
        double backoff = 0;
        long node;
        while ((node = Child(history, word)) == NGramTrie.None)
        {
            backoff += model.Backoffs[history];
            history = Suffix(history);
        }

        // An n-gram of the top order is no history, so the next state is its longest stored suffix.
        double score = backoff + model.Probabilities[node];
        after = new(node < trie.HistoryCount ? Remember(node, history) : LongestSuffix(history, word));
        return score;
    }

    [MethodImpl(Hot.Inline)]
    private long Child(long history, int word)
    {
        if (history == NGramTrie.Root) return NGramTrie.Unigram(word);
        return index is null ? trie.FindChild(history, word) : trie.FindChild(history, word, index);
    }

    // Of the n-gram that is a history and a word.
    [MethodImpl(Hot.Loop)]
    private long LongestSuffix(long history, int word)
    {
        while (history != NGramTrie.Root)
        {
            history = Suffix(history);
            long node = Child(history, word);
            if (node != NGramTrie.None) return Remember(node, history);
        }

        return NGramTrie.Root;
    }

    // Knowing a node's parent spares a long search when its suffix is wanted.
    [MethodImpl(Hot.Inline)]
    private long Remember(long node, long parent)
    {
        if (node < firstTrigram) return node;
        ref Link link = ref links[node & (RememberedLinks - 1)];
        if (link.Node != node) link = new(node, parent, NGramTrie.None);
        return node;
    }

    [MethodImpl(Hot.Inline)]
    private long Suffix(long history)
    {
        if (history < firstBigram) return NGramTrie.Root;
        return history < firstTrigram ? NGramTrie.Unigram(trie.Word(history)) : LongSuffix(history);
    }

    [MethodImpl(Hot.Loop)]
    private long LongSuffix(long history)
    {
        Link link = links[history & (RememberedLinks - 1)];
        if (link.Node == history && link.Suffix != NGramTrie.None) return link.Suffix;
        long parent = link.Node == history ? link.Parent : trie.Parent(history);
        long suffix = LongestSuffix(parent, trie.Word(history));
        links[history & (RememberedLinks - 1)] = new(history, parent, suffix);
        return suffix;
    }

    private readonly record struct Link(long Node, long Parent, long Suffix);
}
