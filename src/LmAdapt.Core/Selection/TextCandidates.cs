using System.Runtime.CompilerServices;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>The sentences, paragraphs or documents of a text.</summary>
internal sealed class TextCandidates : Candidates
{
    private readonly SentenceList pool;

    // The first sentence of each candidate and the end of the last; null where candidates are sentences.
    private readonly int[]? bounds;

    public TextCandidates(SentenceList pool, SelectionUnit unit)
    {
        this.pool = pool;
        if (unit == SelectionUnit.Sentence) return;
        bounds = [.. pool.Documents.SelectMany(document => document.Sentences.Where(i => i == document.First || (unit == SelectionUnit.Paragraph && pool.StartsParagraph(i)))), pool.Count];
    }

    private TextCandidates(SentenceList pool, int[]? bounds) => (this.pool, this.bounds) = (pool, bounds);

    public override int Count => bounds is null ? pool.Count : bounds.Length - 1;

    public override Vocabulary Vocabulary => pool.Vocabulary;

    public override double TotalWords => pool.WordCount;

    [MethodImpl(Hot.Loop)]
    public override double Words(int candidate)
    {
        long words = 0;
        for (int i = First(candidate), end = First(candidate + 1); i < end; i++) words += pool.Words(i).Length;
        return words;
    }

    [MethodImpl(Hot.Loop)]
    public override double Propose(int candidate, SelectedCounts counts, int[] map)
    {
        long tokens = 0;
        for (int i = First(candidate), end = First(candidate + 1); i < end; i++)
        {
            ReadOnlySpan<int> sentence = pool.Tokens(i);
            counts.Propose(sentence, map);
            tokens += sentence.Length;
        }

        return tokens;
    }

    [MethodImpl(Hot.Loop)]
    public override double RoughGain(int candidate, SelectedCounts counts, int[] map) =>
        bounds is null ? counts.RoughGain(pool.Tokens(candidate), map) / pool.Tokens(candidate).Length : double.PositiveInfinity;

    [MethodImpl(Hot.Loop)]
    public override unsafe void Prefetch(int soon, int later)
    {
        TokenStore store = pool.Store;
        Bits.Prefetch(store.Starts.Pointer + pool.StoreIndex(First(later)));
        int* tokens = store.Tokens.Pointer + store.Starts[pool.StoreIndex(First(soon))];
        Bits.Prefetch(tokens);
        Bits.Prefetch(tokens + 16);
    }

    // Random visits to a pool that has spilled would fetch a page for each sentence, so each run is copied out in one sweep of the file.
    public override IEnumerable<(Candidates Pool, int[] Order)> Windows(PoolOrder order, Job job) =>
        pool.Store.Tokens.Length * sizeof(int) <= job.Workspace.RandomAccessBytes ? base.Windows(order, job) : CopiedWindows(order, job);

    public override BackoffModel Estimate(IReadOnlyList<int> chosen, Vocabulary vocabulary, Job job) =>
        Estimator.Estimate(View(chosen).WithWeights(null), new() { Vocabulary = vocabulary }, job);

    public override double[] CountWords(Job job) => pool.CountWords(job);

    /// <summary>The sentences of some candidates in the pool's order.</summary>
    /// <param name="scores">One for each of the chosen, which its sentences get.</param>
    public SentenceList View(IReadOnlyList<int> chosen, double[]? scores = null)
    {
        int[] sorted = [.. chosen];
        double[]? sortedScores = scores is null ? null : [.. scores];
        Array.Sort(sorted, sortedScores);
        if (bounds is null) return pool.Select(sorted, sortedScores);
        double[]? bySentence = sortedScores?.SelectMany((score, k) => Sentences(sorted[k]).Select(_ => score)).ToArray();
        return pool.Select([.. sorted.SelectMany(Sentences)], bySentence);
    }

    /// <summary>For each candidate, the mean over its tokens of a score that sentences have. It takes over the array.</summary>
    public NativeArray<double> Mean(NativeArray<double> scores, Job job)
    {
        if (bounds is null) return scores;
        NativeArray<double> means = job.Allocate<double>(Count);
        for (int candidate = 0; candidate < Count; candidate++)
        {
            double total = Sentences(candidate).Sum(i => scores[i] * pool.Tokens(i).Length);
            means[candidate] = total / Sentences(candidate).Sum(i => (double)pool.Tokens(i).Length);
        }

        scores.Dispose();
        return means;
    }

    private IEnumerable<(Candidates Pool, int[] Order)> CopiedWindows(PoolOrder order, Job job)
    {
        double tokens = job.Workspace.RandomAccessBytes / 2 / sizeof(int);
        int size = (int)Math.Clamp(tokens / pool.TokenCount * Count, 1, Count);
        foreach (int[] run in order.Runs(size))
        {
            int[] places = Ranking.Identity(run.Length);
            Array.Sort(run, places);
            int[]? runBounds = bounds is null ? null : new int[run.Length + 1];
            for (int k = 0; runBounds is not null && k < run.Length; k++) runBounds[k + 1] = runBounds[k] + First(run[k] + 1) - First(run[k]);
            TokenStore copy = pool.CopyTokens(bounds is null ? run : [.. run.SelectMany(Sentences)], job);
            for (int k = 0; k < run.Length; k++) run[places[k]] = k;
            using (copy.Tokens)
            using (copy.Starts)
            using (copy.Lines)
            {
                yield return (new TextCandidates(new(copy), runBounds), run);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private int First(int candidate) => bounds is null ? candidate : bounds[candidate];

    private IEnumerable<int> Sentences(int candidate) => Enumerable.Range(First(candidate), First(candidate + 1) - First(candidate));
}
