using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Completes stored probabilities to a model: bo(h) = (1 − Σ_S(h) p(w|h)) / (1 − Σ_S(h) p(w|h')), from low order to high.</summary>
internal static class BackoffSolver
{
    // Less mass than this is rounding noise of single-precision logarithms.
    private const double LeastMass = 1e-7;

    /// <summary>Takes over <paramref name="probabilities"/>. Where nothing is left over, or no word is left to take it, a history's words are rescaled.</summary>
    public static BackoffModel Solve(string name, NGramTrie trie, NativeArray<float> probabilities, Job job)
    {
        IntegerArray suffixes = trie.Suffixes(job);
        NativeArray<float> backoffs = job.Allocate<float>(trie.HistoryCount);
        var model = new BackoffModel(name, trie, probabilities, backoffs);

        // What each finished history really sums to after rounding, less 1. A large weight above it would magnify the difference.
        using NativeArray<float> excess = job.Allocate<float>(trie.HistoryCount);
        for (int level = 0; level < trie.Order; level++)
        {
            int length = level;
            job.Progress("Solving back-off weights", (double)length / trie.Order);
            trie.SweepBySuffix(length, suffixes, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories)
                {
                    long first = trie.FirstChild(history);
                    long end = trie.EndChild(history);
                    if (first == end)
                    {
                        excess[history] = excess[suffixes[history]];
                        continue;
                    }

                    double room = length == 0 ? 0 : 1.0 + excess[suffixes[history]];
                    for (long node = first; node < end; node++)
                    {
                        if (trie.Word(node) == Vocabulary.Start) probabilities[node] = Log10.Zero;
                        model.Probabilities.Prefetch(suffixes[Math.Min(node + 16, trie.NodeCount - 1)]);
                        if (length > 0) room -= Log10.Power(model.Lower(suffixes, history, node, length));
                    }

                    Balanced balanced = Balance(probabilities.Slice(first, (int)(end - first)), room);
                    backoffs[history] = balanced.Log10Backoff;
                    excess[history] = (float)(balanced.Sum - 1);
                }
            });
        }

        return model;
    }

    /// <summary>Solves one history, whose stored log10 probabilities it may rescale.</summary>
    /// <param name="room">The mass that the history's suffix gives to all other words.</param>
    [MethodImpl(Hot.Inline)]
    public static Balanced Balance(Span<float> probabilities, double room)
    {
        double stored = 0;
        foreach (float probability in probabilities) stored += Log10.Power(probability);
        double left = room < LeastMass ? 0 : Math.Max(1 - stored, LeastMass);
        if (Math.Abs(stored + left - 1) > 5 * LeastMass) stored = Scale(probabilities, (1 - left) / stored);
        float log10Backoff = left > 0 ? (float)Log10.Of(left / room) : 0;
        double backoff = Log10.Power(log10Backoff);
        return new(log10Backoff, backoff, stored + (backoff * Math.Max(0, room)));
    }

    [MethodImpl(Hot.Loop)]
    private static double Scale(Span<float> probabilities, double factor)
    {
        double sum = 0;
        foreach (ref float probability in probabilities)
        {
            if (probability > Log10.Zero) probability = Log10.OfProbability(Log10.Power(probability) * factor);
            sum += Log10.Power(probability);
        }

        return sum;
    }

    /// <param name="Backoff">The weight that <paramref name="Log10Backoff"/> stands for, after its rounding.</param>
    /// <param name="Sum">What all words' probabilities really sum to after rounding.</param>
    public readonly record struct Balanced(float Log10Backoff, double Backoff, double Sum);
}
