using System.Runtime.CompilerServices;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>A pool as numbered pieces, each of which is taken or left whole.</summary>
internal abstract class Candidates
{
    public abstract int Count { get; }

    public abstract Vocabulary Vocabulary { get; }

    public abstract double TotalWords { get; }

    public abstract double Words(int candidate);

    /// <summary>Adds the candidate to the one that <paramref name="counts"/> is weighing, and gives its number of tokens.</summary>
    public abstract double Propose(int candidate, SelectedCounts counts, int[] map);

    /// <summary><see cref="SelectedCounts.RoughGain"/> for each token; infinite for a candidate that is not one sentence.</summary>
    public virtual double RoughGain(int candidate, SelectedCounts counts, int[] map) => double.PositiveInfinity;

    /// <summary>Asks the processor for a candidate that will soon be proposed.</summary>
    public virtual void Prefetch(int soon, int later)
    {
    }

    /// <summary>The model of some candidates, as a trigram where the pool allows it.</summary>
    public abstract BackoffModel Estimate(IReadOnlyList<int> chosen, Vocabulary vocabulary, Job job);

    /// <summary>The weighted count of each word id.</summary>
    public abstract double[] CountWords(Job job);

    public double Words(IEnumerable<int> chosen) => chosen.Sum(Words);

    /// <summary>The shortest start of an order that has so many words.</summary>
    public int[] Head(IEnumerable<int> order, double words)
    {
        var head = new List<int>();
        foreach (int candidate in order)
        {
            if (words <= 0) break;
            head.Add(candidate);
            words -= Words(candidate);
        }

        return [.. head];
    }

    /// <summary>Refuses a pool from which nothing could be chosen for a reason.</summary>
    public void RequireSharedWords(SentenceList inDomain, Job job)
    {
        double[] here = CountWords(job), there = inDomain.CountWords(job);
        int[] map = inDomain.Vocabulary.MapTo(Vocabulary);
        for (int word = Vocabulary.FirstWord; word < map.Length; word++)
        {
            if (there[word] > 0 && map[word] != Vocabulary.Unknown && here[map[word]] > 0) return;
        }

        throw NoSharedWords();
    }

    public static LmAdaptException NoSharedWords() => new(
        "NoSharedWords", "The pool shares no word with the in-domain text. Check that both are in the same language, case and encoding; Import-TextCorpus -Normalize makes the case alike.");
}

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

    public override BackoffModel Estimate(IReadOnlyList<int> chosen, Vocabulary vocabulary, Job job) =>
        Estimator.Estimate(View(chosen).WithWeights(null), new() { Vocabulary = vocabulary }, job);

    public override double[] CountWords(Job job) => pool.CountWords(job);

    /// <summary>The sentences of some candidates in the pool's order, each with its candidate's score.</summary>
    public SentenceList View(IReadOnlyList<int> chosen, double[]? scores = null)
    {
        if (bounds is null) return Ranking.View(pool, [.. chosen], scores);
        int[] sorted = [.. chosen.OrderBy(candidate => candidate)];
        return pool.Select([.. sorted.SelectMany(Sentences)], scores is null ? null : [.. sorted.SelectMany(candidate => Sentences(candidate).Select(_ => scores[candidate]))]);
    }

    /// <summary>For each candidate, the mean over its tokens of a score that sentences have.</summary>
    public double[] Mean(double[] scores) => bounds is null ? scores
        : [.. Enumerable.Range(0, Count).Select(k => Sentences(k).Sum(i => scores[i] * pool.Tokens(i).Length) / Sentences(k).Sum(i => (double)pool.Tokens(i).Length))];

    [MethodImpl(Hot.Inline)]
    private int First(int candidate) => bounds is null ? candidate : bounds[candidate];

    private IEnumerable<int> Sentences(int candidate) => Enumerable.Range(First(candidate), First(candidate + 1) - First(candidate));
}
