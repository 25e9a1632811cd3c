using System.Collections.Concurrent;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// α(w)·p(w|h)/z(h), with z(h) found only for the histories that are asked for. Scoring a held-out block thus costs next to nothing,
/// however large the model is. A word whose factor is 0 is left out of the back-off form.
/// </summary>
internal sealed class RescaledModel(BackoffModel source, double[] factors, Job job) : LanguageModel
{
    private readonly ConcurrentDictionary<long, double> sums = [];

    public override string Name => source.Name;

    public override int Order => source.Order;

    public override Vocabulary Vocabulary => source.Vocabulary;

    public override OrderCounts NGramCount => source.NGramCount;

    public BackoffModel Source => source;

    /// <summary>α for each word.</summary>
    public double[] Factors => factors;

    public NGramTrie Trie => source.Trie;

    private IntegerArray Suffixes => Trie.Suffixes(job);

    /// <summary>log10 of bo(h)·z(h')/z(h).</summary>
    public double Log10Backoff(long history) => source.Backoffs[history] + Log10.Of(SumAfter(Suffixes[history]) / SumAfter(history));

    /// <summary>The model without the words whose factor is 0, and without their n-grams.</summary>
    public RescaledModel WithoutSilentWords()
    {
        Vocabulary kept = Vocabulary.Where(word => factors[word] > 0);
        if (kept == Vocabulary) return this;
        double[] keptFactors = Array.ConvertAll(kept.MapTo(Vocabulary), word => factors[word]);
        return new(WordEditing.Drop(source, kept, job), keptFactors, job);
    }

    public override BackoffModel ToBackoff(Job job)
    {
        RescaledModel kept = WithoutSilentWords();
        return Rescaling.Apply(kept.Source, kept.Factors, Name, job);
    }

    internal override double Log10Probability(ReadOnlySpan<int> history, int word)
    {
        double scale = factors[word] / SumAfter(LongestStored(history));
        return Math.Max(Log10.Zero, source.Log10Probability(history, word) + Log10.Of(scale));
    }

    private long LongestStored(ReadOnlySpan<int> history)
    {
        for (int length = Math.Min(history.Length, Order - 1); length > 0; length--)
        {
            long node = source.Trie.Find(history.Slice(history.Length - length));
            if (node != NGramTrie.None) return node;
        }

        return NGramTrie.Root;
    }

    private double SumAfter(long history)
    {
        if (sums.TryGetValue(history, out double known)) return known;
        double shorter = history == NGramTrie.Root ? 0 : SumAfter(Suffixes[history]);
        double sum = Rescaling.Sum(source, Suffixes, factors, history, source.Trie.LengthOf(history), shorter);
        sums[history] = sum;
        return sum;
    }
}
