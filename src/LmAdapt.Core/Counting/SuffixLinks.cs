using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>Links each n-gram to its longest stored proper suffix, as Aho and Corasick's failure function does.</summary>
internal static class SuffixLinks
{
    private const int Batch = 512;

    /// <summary>The links of the n-grams up to <paramref name="order"/>.</summary>
    public static IntegerArray Find(NGramTrie trie, int order, Job job)
    {
        // Unigrams keep their zero, which is the root.
        var links = IntegerArray.Allocate(trie.LevelStart(order + 1), trie.HistoryCount, job);
        using var index = new ChildIndex(trie, order - 1, job);
        for (int length = 1; length < order; length++)
        {
            job.Progress($"Linking {length + 1}-grams");
            trie.SweepBySuffix(length, links, job, histories => Link(trie, index, links, histories));
        }

        return links;
    }

    [MethodImpl(Hot.Loop)]
    private static void Link(NGramTrie trie, ChildIndex index, IntegerArray links, Histories histories)
    {
        Span<long> children = stackalloc long[Batch], suffixes = stackalloc long[Batch];
        Span<int> words = stackalloc int[Batch];
        int count = 0;
        foreach (long history in histories)
        {
            long suffix = links[history];
            for (long child = trie.FirstChild(history), end = trie.EndChild(history); child < end; child++)
            {
                (children[count], suffixes[count], words[count]) = (child, suffix, trie.Word(child));
                if (++count < Batch) continue;
                Resolve(trie, index, links, children, suffixes, words);
                count = 0;
            }
        }

        Resolve(trie, index, links, children, suffixes.Slice(0, count), words);
    }

    [MethodImpl(Hot.Loop)]
    private static void Resolve(NGramTrie trie, ChildIndex index, IntegerArray links, Span<long> children, Span<long> suffixes, Span<int> words)
    {
        Span<long> found = stackalloc long[suffixes.Length];
        suffixes.CopyTo(found);
        trie.FindChildren(found, words, index);
        for (int i = 0; i < found.Length; i++)
        {
            for (long suffix = suffixes[i]; found[i] == NGramTrie.None;) found[i] = trie.FindChild(suffix = links[suffix], words[i]);
            links[children[i]] = found[i];
        }
    }
}
