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

    // The index has paid for itself after four times this wait. A search that has come so far usually goes on much longer.
    private const int NGramsIndexedPerStep = 200;

    private readonly NGramTrie trie = model.Trie;
    private readonly ScoreArray probabilities = model.Probabilities;
    private readonly long firstBigram = model.Trie.LevelStart(2);
    private readonly long firstTrigram = model.Trie.LevelStart(3);

    // A search visits few of a model's histories, so the suffixes of long ones are found on demand.
    private readonly Link[] links = model.Order > 3 ? new Link[RememberedLinks] : [];

    // A search tries many words after one state. These are the last state's histories that have children, down to the root.
    private readonly Level[] levels = new Level[model.Order];
    private int rootLevel;
    private long entered = NGramTrie.None;

    private ChildIndex? index = model.Index.Known;
    private long stepsUntilIndex = model.Trie.NodeCount / NGramsIndexedPerStep;

    public override ModelState Start => trie.Order > 1 ? new(NGramTrie.Unigram(Vocabulary.Start)) : Empty;

    public override ModelState Empty => new(NGramTrie.Root);

    [MethodImpl(Hot.Loop)]
    public override double Step(ModelState state, int word, out ModelState after)
    {
        RequireKnown(state.Id, trie.HistoryCount, word, trie.Vocabulary);
        if (index is null && --stepsUntilIndex < 0) index = model.Index.Get(new Job { Threads = 1 });
        if (state.Id != entered) Enter(state.Id);
        Prepare(word);
        int level = 0;
        long node = Find(ref level, word);
        double score = levels[level].Backoff + probabilities[node];

        // An n-gram of the top order is no history, so the next state is its longest stored suffix.
        if (node >= trie.HistoryCount && level < rootLevel)
        {
            level++;
            node = Find(ref level, word);
        }

        after = new(node < trie.HistoryCount ? Remember(node, levels[level].History) : NGramTrie.Root);
        return score;
    }

    [MethodImpl(Hot.Loop)]
    private void Enter(long state)
    {
        double backoff = 0;
        int count = 0;
        for (long history = state; history != NGramTrie.Root; history = Suffix(history))
        {
            ChildRange children = trie.Children(history);
            if (children.Count > 0) levels[count++] = new() { History = history, Children = children, Backoff = backoff };
            backoff += model.Backoffs[history];
        }

        levels[count] = new() { History = NGramTrie.Root, Backoff = backoff };
        rootLevel = count;
        entered = state;
    }

    // Most words of a search back off, so all levels ask for their memory at once, and not one after another's miss.
    [MethodImpl(Hot.Inline)]
    private void Prepare(int word)
    {
        probabilities.Prefetch(NGramTrie.Unigram(word));
        foreach (ref Level level in levels.AsSpan(0, rootLevel))
        {
            level.Candidates = index is null ? level.Children : index.Narrow(level.Children, word);
            long middle = level.Candidates.First + (level.Candidates.Count >> 1);
            trie.PrefetchWord(middle);
            probabilities.Prefetch(middle);
        }
    }

    // Goes down from a level to the first one that has the word.
    [MethodImpl(Hot.Inline)]
    private long Find(ref int level, int word)
    {
        for (; level < rootLevel; level++)
        {
            if (levels[level].Candidates.Count == 0) continue;
            long node = trie.FindAmong(levels[level].Candidates, word);
            if (node != NGramTrie.None) return node;
        }

        return NGramTrie.Unigram(word);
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

    private struct Level
    {
        public long History;
        public ChildRange Children;

        // The sum of the longer histories' back-off weights.
        public double Backoff;

        // The children that may hold the word of the current step.
        public ChildRange Candidates;
    }
}
