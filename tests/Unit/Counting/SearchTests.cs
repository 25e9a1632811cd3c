using LmAdapt.Counting;

namespace LmAdapt.Tests.Counting;

public class SearchTests
{
    [Theory]
    [InlineData(1, 20)]
    [InlineData(2, 70)]
    [InlineData(3, 2000)]
    public void Batches_find_what_a_scan_of_the_children_finds_with_or_without_the_index(int seed, int words)
    {
        var job = new Job();
        var random = new SeededRandom(seed);
        NGramTrie trie = Toy.Model(seed, sentences: 4000, words: words).Trie;
        using var index = new ChildIndex(trie, trie.Order, job);
        // Every stored n-gram, and then random pairs that also hold None and histories of the top order.
        (long History, int Word)[] queries =
        [
            .. Enumerable.Range(1, (int)trie.NodeCount - 1).Select(node => (trie.Parent(node), trie.Word(node))),
            .. Enumerable.Range(0, 20_000).Select(i => ((long)random.Next(i % 2 == 0 ? trie.Vocabulary.Size : (int)trie.NodeCount) - 1, random.Next(trie.Vocabulary.Size))),
        ];
        long[] expected = [.. queries.Select(query => Scan(query.History, query.Word))];
        foreach (ChildIndex? used in new[] { null, index })
        {
            long[] nodes = [.. queries.Select(query => query.History)];
            trie.FindChildren(nodes, [.. queries.Select(query => query.Word)], used);
            Assert.Equal(expected, nodes);
        }

        long Scan(long history, int word)
        {
            if (history < 0 || history >= trie.HistoryCount) return NGramTrie.None;
            for (long node = trie.FirstChild(history); node < trie.EndChild(history); node++)
            {
                if (trie.Word(node) == word) return node;
            }

            return NGramTrie.None;
        }
    }
}
