using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>
/// A trie's histories, each listed under its longest stored suffix. A walk down this tree meets a history while all that it backs off
/// to is at hand, so it needs no suffix link or score for each n-gram.
/// </summary>
internal sealed class SuffixTree : IDisposable
{
    private readonly NGramTrie trie;

    // For each history that can be a suffix of another, the first place of its list; and then the end of the last list.
    private readonly IntegerArray starts;

    // For each place, a history and its parent: the history without its last word.
    private readonly IntegerArray pairs;

    // For each history that can be the parent of another, its own parent.
    private readonly IntegerArray parents;

    public SuffixTree(NGramTrie trie, Job job)
    {
        this.trie = trie;
        long shortHistories = trie.LevelStart(trie.Order - 1);
        starts = IntegerArray.Allocate(shortHistories + 2, trie.HistoryCount, job);
        pairs = IntegerArray.Allocate(2 * (trie.HistoryCount - 1), trie.HistoryCount, job);
        parents = IntegerArray.Allocate(shortHistories, trie.HistoryCount, job);
        using IntegerArray suffixes = SuffixLinks.Find(trie, trie.Order - 1, job);
        SortBy(suffixes);
    }

    /// <summary>The history at a place.</summary>
    public long this[long place]
    {
        [MethodImpl(Hot.Inline)]
        get => pairs[2 * place];
    }

    /// <summary>The places of the histories whose longest stored suffix this one is.</summary>
    [MethodImpl(Hot.Inline)]
    public ChildRange Extensions(long history) =>
        history < parents.Length ? new(starts[history], starts[history + 1] - starts[history]) : default;

    /// <summary>Writes the words of the history at a place, oldest first, without its last, to a span of that length.</summary>
    [MethodImpl(Hot.Inline)]
    public void SpellParent(long place, Span<int> words)
    {
        long node = pairs[(2 * place) + 1];
        for (int at = words.Length - 1; at >= 0; at--)
        {
            words[at] = trie.Word(node);
            node = parents[node];
        }
    }

    public void Dispose()
    {
        starts.Dispose();
        pairs.Dispose();
        parents.Dispose();
    }

    // A counting sort. Each count stands two slots on, so that placing the histories leaves each list's start in its own slot.
    [MethodImpl(Hot.Loop)]
    private void SortBy(IntegerArray suffixes)
    {
        for (long history = 1; history < trie.HistoryCount; history++) starts[suffixes[history] + 2]++;
        for (long slot = 1; slot < starts.Length; slot++) starts[slot] += starts[slot - 1];
        for (long parent = 0; parent < parents.Length; parent++)
        {
            long end = trie.EndChild(parent);
            for (long history = trie.FirstChild(parent); history < end; history++)
            {
                long slot = suffixes[history] + 1;
                long place = starts[slot];
                starts[slot] = place + 1;
                pairs[2 * place] = history;
                pairs[(2 * place) + 1] = parent;
                if (history < parents.Length) parents[history] = parent;
            }
        }
    }
}
