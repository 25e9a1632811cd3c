using LmAdapt.Counting;

namespace LmAdapt.Models;

/// <summary>Receives a history's node and its words, oldest first.</summary>
internal delegate void HistoryVisitor(long history, ReadOnlySpan<int> words);

/// <summary>A pass over a trie for rules that need each history spelt out.</summary>
internal static class HistoryWalk
{
    /// <summary>Visits every history on any thread, shorter ones first.</summary>
    public static void VisitHistories(this NGramTrie trie, Job job, HistoryVisitor visit)
    {
        visit(NGramTrie.Root, []);
        for (int length = 1; length < trie.Order; length++)
        {
            trie.Sweep(length, job, histories =>
            {
                var cursor = new TrieCursor(trie, histories.Begin);
                foreach (long history in histories) visit(history, cursor.MoveTo(history));
            });
        }
    }
}
