using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Takes log10 p(w|h) for each child of a history. The span lasts only as long as the call.</summary>
internal delegate void ScoresAfter(long history, ReadOnlySpan<float> scores);

/// <summary>
/// Evaluates a model at the n-grams of another trie, as merging and export need. A word that the model lacks gets
/// <see cref="Log10.Zero"/>, and is <c>&lt;unk&gt;</c> in a history.
/// </summary>
internal sealed class Projection
{
    private const int Lookahead = 24;

    private readonly LanguageModel model;
    private readonly NGramTrie trie;
    private readonly int[] map;
    private readonly ScoresAfter? take;

    // Of every node, or of the histories alone when the top order's scores are only handed on.
    private readonly NativeArray<float> scores;

    private Projection(LanguageModel model, NGramTrie trie, NativeArray<float> scores, ScoresAfter? take)
    {
        this.model = model;
        this.trie = trie;
        this.scores = scores;
        this.take = take;
        map = trie.Vocabulary.MapTo(model.Vocabulary);
    }

    /// <summary>log10 p(w|h) for each node hw of <paramref name="trie"/>.</summary>
    public static NativeArray<float> Onto(NGramTrie trie, LanguageModel model, Job job)
    {
        NativeArray<float> scores = job.Allocate<float>(trie.NodeCount);
        new Projection(model, trie, scores, take: null).Run(job);
        return scores;
    }

    /// <summary>The same scores without an array for them. Histories with children come on any thread, shorter ones first.</summary>
    public static void Visit(NGramTrie trie, LanguageModel model, Job job, ScoresAfter take)
    {
        using NativeArray<float> scores = job.Allocate<float>(trie.HistoryCount);
        new Projection(model, trie, scores, take).Run(job);
    }

    private void Run(Job job)
    {
        if (model is not BackoffModel backoff)
        {
            for (int length = 0; length < trie.Order; length++) trie.Sweep(length, job, Ask);
            return;
        }

        // For each history, the model's node for the whole of it, plus 1: so 0 is None.
        IntegerArray suffixes = trie.Suffixes(job);
        using var matches = IntegerArray.Allocate(trie.HistoryCount, backoff.Trie.NodeCount + 1, job);
        matches[NGramTrie.Root] = NGramTrie.Root + 1;
        for (int level = 0; level < trie.Order; level++)
        {
            int length = level;
            job.Progress($"Evaluating {length + 1}-grams");
            trie.SweepBySuffix(length, suffixes, job, histories => Follow(backoff, histories, length, suffixes, matches));
        }
    }

    [MethodImpl(Hot.Inline)]
    private bool IsPredicted(int word) => word == Vocabulary.Unknown || map[word] > Vocabulary.Start;

    /// <summary>Where the scores of some siblings go: to their places if those are kept, and else to the buffer.</summary>
    [MethodImpl(Hot.Inline)]
    private Span<float> RowFor(long first, int count, ref float[] buffer)
    {
        if (first < scores.Length) return scores.Slice(first, count);
        if (buffer.Length < count) buffer = new float[2 * count];
        return buffer.AsSpan(0, count);
    }

    [MethodImpl(Hot.Loop)]
    private void Ask(Histories histories)
    {
        TrieCursor? cursor = histories.Begin == NGramTrie.Root ? null : new(trie, histories.Begin);
        Span<int> context = stackalloc int[trie.LengthOf(histories.Begin)];
        float[] buffer = [];
        foreach (long history in histories)
        {
            ReadOnlySpan<int> words = cursor is null ? default : cursor.MoveTo(history);
            long first = trie.FirstChild(history);
            int count = (int)(trie.EndChild(history) - first);
            if (count == 0) continue;

            for (int i = 0; i < words.Length; i++) context[i] = map[words[i]];
            Span<float> row = RowFor(first, count, ref buffer);
            for (int child = 0; child < count; child++)
            {
                int word = trie.Word(first + child);
                row[child] = IsPredicted(word) ? (float)model.Log10Probability(context, map[word]) : Log10.Zero;
            }

            take?.Invoke(history, row);
        }
    }

    // A node that the model does not store is its history's back-off weight times the score already found for its suffix.
    [MethodImpl(Hot.Loop)]
    private unsafe void Follow(BackoffModel source, Histories histories, int length, IntegerArray suffixes, IntegerArray matches)
    {
        NGramTrie own = source.Trie;
        long levelStart = trie.LevelStart(length);
        long lastNode = trie.NodeCount - 1;
        float[] buffer = [];
        foreach (long history in histories)
        {
            long first = trie.FirstChild(history);
            int count = (int)(trie.EndChild(history) - first);
            if (count == 0) continue;

            long match = matches[history] - 1;
            bool isStored = (ulong)match < (ulong)own.HistoryCount;
            long next = isStored ? own.FirstChild(match) : 0;
            long last = isStored ? own.EndChild(match) : 0;
            float backoff = isStored ? source.Backoffs[match] : 0;
            long unknown = next < last && own.Word(next) == Vocabulary.Unknown ? next : NGramTrie.None;
            Span<float> row = RowFor(first, count, ref buffer);
            for (int child = 0; child < count; child++)
            {
                long node = first + child;
                Bits.Prefetch(scores.Pointer + suffixes[Math.Min(node + Lookahead, lastNode)]);
                int word = trie.Word(node);
                int ownWord = map[word];

                // Both lists ascend, and the model's next child is usually this word or a later one.
                long found = ownWord == Vocabulary.Unknown ? unknown
                    : next >= last || own.Word(next) > ownWord ? NGramTrie.None
                    : own.Word(next) == ownWord ? next : own.FindChild(match, ownWord);
                next = Math.Max(next, found + 1);
                if (node < trie.HistoryCount) matches[node] = found + 1;
                row[child] = !IsPredicted(word) ? Log10.Zero
                    : found != NGramTrie.None ? source.Probabilities[found]
                    : suffixes[node] >= levelStart ? backoff + scores[suffixes[node]]
                    : (float)source.Log10Probability(Mapped(history), ownWord);
            }

            take?.Invoke(history, row);
        }
    }

    private int[] Mapped(long history) => Array.ConvertAll(trie.NGram(history), word => map[word]);
}
