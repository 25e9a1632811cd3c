using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Multiplies each word's probability by its own factor α(w) and normalises exactly, in one pass over the n-grams.</summary>
internal static class Rescaling
{
    /// <summary>How far from 1 the probabilities after a history may sum.</summary>
    public const double Tolerance = 1e-5;

    /// <summary>z(h) = Σ_S(h) α(w)·p(w|h) + bo(h)·(z(h') − Σ_S(h) α(w)·p(w|h')) for every history. α(&lt;s&gt;) must be 0.</summary>
    public static NativeArray<double> Sums(BackoffModel model, double[] factors, Job job)
    {
        NGramTrie trie = model.Trie;
        IntegerArray suffixes = trie.Suffixes(job);
        NativeArray<double> sums = job.Allocate<double>(trie.HistoryCount);
        for (int level = 0; level < trie.Order; level++)
        {
            int length = level;
            job.Progress("Normalising", (double)length / trie.Order);
            trie.SweepBySuffix(length, suffixes, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories)
                {
                    double shorter = length == 0 ? 0 : sums[suffixes[history]];
                    sums[history] = Sum(model, suffixes, factors, history, length, shorter);
                }
            });
        }

        return sums;
    }

    /// <summary>z(h) for one history of that length, given z(h') in <paramref name="shorter"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Sum(BackoffModel model, IntegerArray suffixes, double[] factors, long history, int length, double shorter)
    {
        NGramTrie trie = model.Trie;
        double stored = 0;
        double lower = 0;
        for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
        {
            model.Probabilities.Prefetch(suffixes[Math.Min(node + 16, trie.NodeCount - 1)]);
            double factor = factors[trie.Word(node)];
            stored += factor * Log10.Power(model.Probabilities[node]);
            if (length > 0) lower += factor * Log10.Power(model.Lower(suffixes, history, node, length));
        }

        return length == 0 ? stored : stored + (Log10.Power(model.Backoffs[history]) * Math.Max(0, shorter - lower));
    }

    /// <summary>The model α(w)·p(w|h)/z(h), whose back-off weights are bo(h)·z(h')/z(h). It shares the n-grams of the old one.</summary>
    public static BackoffModel Apply(BackoffModel model, double[] factors, string name, Job job)
    {
        using NativeArray<double> sums = Sums(model, factors, job);
        return Divide(model, factors, sums, name, job);
    }

    /// <summary>Factors that leave every word as it is.</summary>
    public static double[] Neutral(Vocabulary vocabulary)
    {
        var factors = new double[vocabulary.Size];
        Array.Fill(factors, 1);
        factors[Vocabulary.Start] = 0;
        return factors;
    }

    public static BackoffModel Renormalize(BackoffModel model, Job job)
    {
        double[] factors = Neutral(model.Vocabulary);
        using NativeArray<double> sums = Sums(model, factors, job);
        return Deviations(model.Trie, sums).Faulty == 0 ? model : Divide(model, factors, sums, model.Name, job);
    }

    /// <summary>The history whose sum is furthest from 1, and how many exceed the tolerance. Nothing follows <c>&lt;/s&gt;</c>, so those don't count.</summary>
    [MethodImpl(Hot.Loop)]
    public static (long Worst, long Faulty) Deviations(NGramTrie trie, NativeArray<double> sums)
    {
        long worst = NGramTrie.Root;
        long faulty = 0;
        for (long history = 0; history < trie.HistoryCount; history++)
        {
            if (trie.Word(history) == Vocabulary.End) continue;
            double deviation = Math.Abs(sums[history] - 1);
            if (!(deviation <= Tolerance)) faulty++;
            if (deviation > Math.Abs(sums[worst] - 1)) worst = history;
        }

        return (worst, faulty);
    }

    private static BackoffModel Divide(BackoffModel model, double[] factors, NativeArray<double> sums, string name, Job job)
    {
        NGramTrie trie = model.Trie;
        if (!(sums[NGramTrie.Root] > 0)) throw new LmAdaptException("EmptyModel", $"{model.Name}: The model gives no word any probability. Check its unigrams.");
        IntegerArray suffixes = trie.Suffixes(job);
        double[] logFactors = [.. factors.Select(Log10.Of)];
        NativeArray<float> probabilities = job.Allocate<float>(trie.NodeCount);
        NativeArray<float> backoffs = job.Allocate<float>(trie.HistoryCount);
        for (int length = 0; length < trie.Order; length++)
        {
            trie.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories)
                {
                    double sum = Log10.Of(sums[history]);
                    for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
                    {
                        double scaled = model.Probabilities[node] + logFactors[trie.Word(node)];
                        probabilities[node] = scaled <= Log10.Zero ? Log10.Zero : (float)Math.Min(0, scaled - sum);
                    }

                    if (history != NGramTrie.Root) backoffs[history] = (float)(model.Backoffs[history] + Log10.Of(sums[suffixes[history]]) - sum);
                }
            });
        }

        return new(name, trie, probabilities, backoffs);
    }
}
