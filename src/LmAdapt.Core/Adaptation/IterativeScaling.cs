using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Generalised iterative scaling (Kneser, Peters and Klakow, equation 6): α(w) ← α(w)·(p_a(w) / Σ_h p(h)·p_α(w|h))^β,
/// with p(h) held at the background's. Each step is two passes over the n-grams.
/// </summary>
internal static class IterativeScaling
{
    /// <summary>The marginals are met when their differences from the target sum to less than this.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>Takes up to <paramref name="steps"/> further steps on <paramref name="factors"/>, towards a <paramref name="target"/> that sums to 1.</summary>
    public static void Refine(BackoffModel model, double[] target, double[] factors, double beta, int steps, Job job)
    {
        if (steps <= 0) return;
        using NativeArray<double> states = StationaryDistribution.OfStates(model, job);
        var quiet = new Job { Threads = job.Threads, Cancellation = job.Cancellation, MemoryLimit = job.MemoryLimit };
        for (int step = 0; ; step++)
        {
            job.Progress("Iterative scaling", (double)step / steps);
            double[] current = Marginals(model, states, factors, quiet);
            double distance = current.Select((share, word) => share > 0 ? Math.Abs(share - target[word]) : 0).Sum();
            if (distance < Tolerance || step == steps)
            {
                job.Detail($"After {step + 1} iterations the marginals differ from their targets by {distance:0.0e0} in all.");
                return;
            }

            for (int word = 0; word < factors.Length; word++)
            {
                if (current[word] > 0) factors[word] *= Log10.Power(beta * Log10.Of(target[word] / current[word]));
            }
        }
    }

    // Each history's weight p(h)/z(h) goes to its stored words, and through bo(h) to its suffix, less what that gives the same words.
    [MethodImpl(Hot.Loop)]
    private static double[] Marginals(BackoffModel model, NativeArray<double> states, double[] factors, Job job)
    {
        NGramTrie trie = model.Trie;
        IntegerArray suffixes = trie.Suffixes(job);
        using NativeArray<double> weights = Rescaling.Sums(model, factors, job);
        for (long history = 0; history < weights.Length; history++) weights[history] = weights[history] > 0 ? states[history] / weights[history] : 0;
        var words = new double[factors.Length];
        for (long history = trie.HistoryCount - 1; history >= 0; history--)
        {
            if ((history & 0xFFFF) == 0) job.Cancellation.ThrowIfCancellationRequested();
            int length = trie.LengthOf(history);
            double weight = weights[history], passed = length == 0 ? 0 : weight * Log10.Power(model.Backoffs[history]);
            weights[suffixes[history]] += passed;
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                double refund = length == 0 ? 0 : passed * Log10.Power(model.Lower(suffixes, history, node, length));
                words[trie.Word(node)] += (weight * Log10.Power(model.Probabilities[node])) - refund;
            }
        }

        for (int word = 0; word < words.Length; word++) words[word] *= factors[word];
        words[Vocabulary.Start] = 0;
        return words;
    }
}
