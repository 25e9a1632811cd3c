using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A rescaled back-off model. Its cells are α(w)·p(w|h) and their sum is z(h), so it needs no rescaled copy.</summary>
internal sealed class RescaledPart : IGatedPart, IDisposable
{
    private readonly RescaledModel model;
    private readonly BackoffModel source;
    private readonly NGramTrie trie;
    private readonly PartHistories histories;
    private readonly Gate gate;
    private readonly int column;

    // Word ids from the union to the model, and back.
    private readonly int[] ownWords;
    private readonly int[] unionWords;

    // α by the union's word ids.
    private readonly double[] factors;
    private readonly bool hasUnknownInHistories;

    /// <param name="model">All its words are in the union.</param>
    public RescaledPart(RescaledModel model, JoinedNGrams joined, Gate gate, int column, Job job)
    {
        this.model = model;
        this.gate = gate;
        this.column = column;
        source = model.Source;
        trie = model.Trie;
        histories = new(trie, joined.PlacesOf(source), joined.Union, job);
        ownWords = joined.Union.Vocabulary.MapTo(model.Vocabulary);
        unionWords = model.Vocabulary.MapTo(joined.Union.Vocabulary);
        factors = Array.ConvertAll(ownWords, word => model.Factors[word]);
        hasUnknownInHistories = HasUnknownInHistories();
    }

    [MethodImpl(Hot.Loop)]
    public void Score(HistoryBatch batch)
    {
        Span<long> own = stackalloc long[batch.Count];
        Find(batch.Histories, own);
        for (int index = 0; index < own.Length; index++)
        {
            if (own[index] != NGramTrie.None) ScoreStored(batch[index], own[index]);
            else if (hasUnknownInHistories && LacksAny(batch.Context(index))) ScoreAfterUnknown(batch[index], batch.Context(index));
        }
    }

    public void Dispose() => histories.Dispose();

    // Finds the model's own node for each history. Each step asks for what the next one reads.
    [MethodImpl(Hot.Loop)]
    private void Find(ReadOnlySpan<long> inUnion, Span<long> own)
    {
        foreach (long history in inUnion) histories.Prefetch(history);
        for (int index = 0; index < own.Length; index++)
        {
            own[index] = histories.Find(inUnion[index]);
            if (own[index] == NGramTrie.None) continue;
            trie.PrefetchChildren(own[index]);
            source.Backoffs.Prefetch(own[index]);
        }

        foreach (long history in own)
        {
            if (history != NGramTrie.None) source.Probabilities.Prefetch(trie.FirstChild(history));
        }
    }

    // z(h) = Σ_S(h) α(w)·p(w|h) + bo(h)·(z(h') − Σ_S(h) α(w)·p(w|h')), as in Rescaling.
    [MethodImpl(Hot.Loop)]
    private void ScoreStored(HistoryScores scores, long own)
    {
        bool isRoot = own == NGramTrie.Root;
        double backoff = isRoot ? 0 : Log10.Power(source.Backoffs[own]);
        ChildRange children = trie.Children(own);
        double stored = 0;
        double lower = 0;
        int row = 0;
        for (long node = children.First; node < children.First + children.Count; node++)
        {
            // The model's words after the history are among the union's, and both lists ascend.
            if (children.Count < scores.Words.Length)
            {
                int word = unionWords[trie.Word(node)];
                for (; scores.Words[row] < word; row++) scores[row, column] *= backoff;
            }

            double cell = factors[scores.Words[row]] * Log10.Power(source.Probabilities[node]);
            stored += cell;
            lower += scores[row, column];
            scores[row, column] = cell;
            row++;
        }

        for (; row < scores.Words.Length; row++) scores[row, column] *= backoff;

        ScoreColumn shorter = scores.Columns[column];
        double sum = stored + (backoff * Math.Max(0, shorter.Sum - lower));
        double rescaledBackoff = backoff * shorter.Sum / sum;
        double slope = isRoot ? 0 : gate.Slope(column, trie.LengthOf(own), children.Count, Log10.Of(rescaledBackoff));
        scores.Columns[column] = new(backoff, sum, shorter.Odds * Log10.Power(slope));
    }

    // The model reads a word that it lacks as <unk>, and so may store words that have no row. Such histories are few, and every
    // longer one that ends in one is of the same kind.
    private void ScoreAfterUnknown(HistoryScores scores, ReadOnlySpan<int> context)
    {
        int[] history = Array.ConvertAll(context.ToArray(), word => ownWords[word]);
        for (int row = 0; row < scores.Words.Length; row++)
        {
            int word = scores.Words[row];
            scores[row, column] = Lacks(word) ? 0 : Log10.Power(model.Log10Probability(history, ownWords[word]));
        }

        scores.Columns[column] = scores.Columns[column] with { Sum = 1 };
    }

    [MethodImpl(Hot.Inline)]
    private bool Lacks(int word) => word != Vocabulary.Unknown && ownWords[word] == Vocabulary.Unknown;

    [MethodImpl(Hot.Inline)]
    private bool LacksAny(ReadOnlySpan<int> words)
    {
        foreach (int word in words)
        {
            if (Lacks(word)) return true;
        }

        return false;
    }

    [MethodImpl(Hot.Loop)]
    private bool HasUnknownInHistories()
    {
        for (long history = 1; history < trie.HistoryCount; history++)
        {
            // A history that has <unk> before its end begins with one that ends in it and has children.
            if (trie.Word(history) == Vocabulary.Unknown && trie.FirstChild(history) < trie.EndChild(history)) return true;
        }

        return false;
    }
}
