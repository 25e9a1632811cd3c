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
                    long first = trie.FirstChild(history), end = trie.EndChild(history);
                    double stored = 0, room = length == 0 ? 0 : 1.0 + excess[suffixes[history]];
                    if (first == end)
                    {
                        excess[history] = excess[suffixes[history]];
                        continue;
                    }

                    for (long node = first; node < end; node++)
                    {
                        if (trie.Word(node) == Vocabulary.Start) probabilities[node] = Log10.Zero;
                        model.Probabilities.Prefetch(suffixes[Math.Min(node + 16, trie.NodeCount - 1)]);
                        stored += Log10.Power(probabilities[node]);
                        if (length > 0) room -= Log10.Power(model.Lower(suffixes, history, node, length));
                    }

                    double left = room < LeastMass ? 0 : Math.Max(1 - stored, LeastMass);
                    if (Math.Abs(stored + left - 1) > 5 * LeastMass) stored = Scale(probabilities, first, end, (1 - left) / stored);
                    if (left > 0) backoffs[history] = (float)Log10.Of(left / room);
                    excess[history] = (float)(stored + (Log10.Power(backoffs[history]) * Math.Max(0, room)) - 1);
                }
            });
        }

        return model;
    }

    private static double Scale(NativeArray<float> probabilities, long first, long end, double factor)
    {
        double sum = 0;
        for (long node = first; node < end; node++)
        {
            if (probabilities[node] > Log10.Zero) probabilities[node] = Log10.OfProbability(Log10.Power(probabilities[node]) * factor);
            sum += Log10.Power(probabilities[node]);
        }

        return sum;
    }
}
