using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>Follows ascending nodes of one length and keeps their words at hand, for passes that need whole n-grams.</summary>
internal sealed class TrieCursor
{
    private readonly NGramTrie trie;
    private readonly long[] path;
    private readonly int[] words;

    /// <summary>Starts at <paramref name="node"/>, which is not the root.</summary>
    public TrieCursor(NGramTrie trie, long node)
    {
        this.trie = trie;
        words = trie.NGram(node);
        path = new long[words.Length];
        for (int i = path.Length - 1; i >= 0; i--, node = trie.Parent(node)) path[i] = node;
    }

    /// <summary>The words of <paramref name="node"/>, oldest first, valid until the next move.</summary>
    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<int> MoveTo(long node)
    {
        for (int i = path.Length - 1; i >= 0 && path[i] != node; i--)
        {
            (path[i], words[i]) = (node, trie.Word(node));
            if (i == 0) break;
            long parent = path[i - 1];
            while (trie.EndChild(parent) <= node) parent++;
            node = parent;
        }

        return words;
    }
}
