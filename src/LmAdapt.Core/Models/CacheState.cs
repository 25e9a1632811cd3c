using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>A <see cref="CacheModel"/> part-way through a document. Unlike other models it changes, so it never leaves the thread that began it.</summary>
internal class CacheState(CacheModel model) : LanguageModel
{
    private readonly Queue<int> window = new();

    public override string Name => model.Name;

    public override int Order => model.Order;

    public override Vocabulary Vocabulary => model.Vocabulary;

    public override OrderCounts NGramCount => model.NGramCount;

    public LanguageModel Background => model.Background;

    public bool IsEmpty => window.Count == 0;

    protected CacheModel Model => model;

    protected Dictionary<int, int> Counts { get; } = [];

    public override ModelStepper CreateStepper() => new CacheStepper(this);

    public override BackoffModel ToBackoff(Job job) => model.ToBackoff(job);

    /// <summary>p_cache(w): the word's share of the cached tokens.</summary>
    public double Frequency(int word) => Counts.TryGetValue(word, out int count) ? (double)count / window.Count : 0;

    /// <summary>Unknown words stay out of the cache, and under MDE so do sentence ends, whose probability is left alone.</summary>
    public bool Holds(int token) => token >= (model.Method == CacheMethod.Mde ? Vocabulary.FirstWord : Vocabulary.End);

    public virtual void Learn(ReadOnlySpan<int> tokens)
    {
        foreach (int token in tokens)
        {
            if (!Holds(token)) continue;
            window.Enqueue(token);
            Counts[token] = Counts.GetValueOrDefault(token) + 1;
            if (model.CacheSize == 0 || window.Count <= model.CacheSize) continue;
            int oldest = window.Dequeue();
            if (--Counts[oldest] == 0) Counts.Remove(oldest);
        }
    }

    internal override double Log10Probability(ReadOnlySpan<int> history, int word)
    {
        double score = Background.Log10Probability(history, word);
        return IsEmpty ? score : Log10.Of((model.CacheWeight * Frequency(word)) + ((1 - model.CacheWeight) * Log10.Power(score)));
    }
}
