using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Evaluates a model at the n-grams of another trie, as merging and export need.</summary>
internal sealed class Projection
{
    private readonly LanguageModel model;
    private readonly NGramTrie trie;
    private readonly int[] map;
    private readonly NativeArray<float> scores;

    private Projection(LanguageModel model, NGramTrie trie, Job job) =>
        (this.model, this.trie, map, scores) = (model, trie, trie.Vocabulary.MapTo(model.Vocabulary), job.Allocate<float>(trie.NodeCount));

    /// <summary>
    /// log10 p(w|h) for each node hw of <paramref name="trie"/>. A word that the model lacks gets <see cref="Log10.Zero"/>,
    /// and is <c>&lt;unk&gt;</c> in a history.
    /// </summary>
    public static NativeArray<float> Onto(NGramTrie trie, LanguageModel model, Job job)
    {
        var projection = new Projection(model, trie, job);
        if (model is not BackoffModel backoff)
        {
            for (int length = 0; length < trie.Order; length++) trie.Sweep(length, job, projection.Ask);
            return projection.scores;
        }

        // For each history, the model's node for the whole of it, plus 1: so 0 is None.
        IntegerArray suffixes = trie.Suffixes(job);
        using var matches = IntegerArray.Allocate(trie.HistoryCount, backoff.Trie.NodeCount + 1, job);
        matches[NGramTrie.Root] = NGramTrie.Root + 1;
        for (int level = 0; level < trie.Order; level++)
        {
            int length = level;
            job.Progress($"Evaluating {length + 1}-grams");
            trie.SweepBySuffix(length, suffixes, job, histories => projection.Follow(backoff, histories, length, suffixes, matches));
        }

        return projection.scores;
    }

    [MethodImpl(Hot.Inline)]
    private bool IsPredicted(int word) => word == Vocabulary.Unknown || map[word] > Vocabulary.Start;

    private void Ask(Histories histories)
    {
        TrieCursor? cursor = histories.Begin == NGramTrie.Root ? null : new(trie, histories.Begin);
        Span<int> context = stackalloc int[trie.LengthOf(histories.Begin)];
        foreach (long history in histories)
        {
            ReadOnlySpan<int> words = cursor is null ? default : cursor.MoveTo(history);
            for (int i = 0; i < words.Length; i++) context[i] = map[words[i]];
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                scores[node] = IsPredicted(trie.Word(node)) ? (float)model.Log10Probability(context, map[trie.Word(node)]) : Log10.Zero;
            }
        }
    }

    // A node that the model does not store is its history's back-off weight times the score already found for its suffix.
    [MethodImpl(Hot.Loop)]
    private void Follow(BackoffModel source, Histories histories, int length, IntegerArray suffixes, IntegerArray matches)
    {
        NGramTrie own = source.Trie;
        foreach (long history in histories)
        {
            long match = matches[history] - 1;
            bool isStored = (ulong)match < (ulong)own.HistoryCount;
            long next = isStored ? own.FirstChild(match) : 0, last = isStored ? own.EndChild(match) : 0;
            float backoff = isStored ? source.Backoffs[match] : 0;
            long unknown = next < last && own.Word(next) == Vocabulary.Unknown ? next : NGramTrie.None;
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                int word = trie.Word(node), ownWord = map[word];
                // Both lists ascend, and the model's next child is usually this word or a later one.
                long found = ownWord == Vocabulary.Unknown ? unknown
                    : next >= last || own.Word(next) > ownWord ? NGramTrie.None
                    : own.Word(next) == ownWord ? next : own.FindChild(match, ownWord);
                next = Math.Max(next, found + 1);
                if (node < trie.HistoryCount) matches[node] = found + 1;
                scores[node] = !IsPredicted(word) ? Log10.Zero
                    : found != NGramTrie.None ? source.Probabilities[found]
                    : suffixes[node] >= trie.LevelStart(length) ? backoff + scores[suffixes[node]]
                    : (float)source.Log10Probability(Mapped(history), ownWord);
            }
        }
    }

    private int[] Mapped(long history) => Array.ConvertAll(trie.NGram(history), word => map[word]);
}
