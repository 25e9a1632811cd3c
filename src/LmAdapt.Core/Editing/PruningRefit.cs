using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Adaptation;

/// <summary>
/// Lets the shorter n-grams of a pruned model take over the work of the dropped ones, by iterative scaling: each n-gram that stays is made
/// to supply as many tokens as it and the dropped n-grams that end in it did. Kneser-Ney's lower orders need this most.
/// </summary>
internal static class PruningRefit
{
    private const int Rounds = 3;

    // The flows are differences of sums; the limit keeps their rounding noise from moving a rare n-gram far.
    private const double MostFactor = 8;

    /// <param name="states">The share of tokens for which each history of <paramref name="full"/> is the longest stored one.</param>
    /// <param name="origins">The node in <paramref name="full"/> of each node of <paramref name="pruned"/>.</param>
    public static BackoffModel Apply(BackoffModel full, NativeArray<double> states, BackoffModel pruned, IntegerArray origins, Job job)
    {
        NGramTrie trie = pruned.Trie;
        using IntegerArray heirs = Heirs(full.Trie, origins, job);
        using NativeArray<double> supplied = Supplies(full, states, job);
        using NativeArray<double> wanted = Inherit(supplied, heirs, trie.NodeCount, job), shares = Inherit(states, heirs, trie.HistoryCount, job);
        using NativeArray<double> wantedPassed = Passed(trie, shares, wanted, job);
        for (int round = 0; round < Rounds; round++)
        {
            job.Progress("Refitting the shorter n-grams", (double)round / Rounds);
            using NativeArray<double> actual = Supplies(pruned, shares, job), passed = Passed(trie, shares, actual, job);
            NativeArray<float> probabilities = pruned.Probabilities.Copy(trie.NodeCount, job);
            for (int length = 0; length < trie.Order - 1; length++)
            {
                trie.Sweep(length, job, histories =>
                {
                    foreach (long history in histories) Scale(trie, history, probabilities, wanted, actual, Factor(wantedPassed[history], passed[history]));
                });
            }

            pruned = BackoffSolver.Solve(pruned.Name, trie, probabilities, job);
        }

        return pruned;
    }

    [MethodImpl(Hot.Inline)]
    private static double Factor(double wanted, double actual) => wanted > 0 && actual > 0 ? Math.Clamp(wanted / actual, 1 / MostFactor, MostFactor) : 1;

    [MethodImpl(Hot.Loop)]
    private static void Scale(NGramTrie trie, long history, NativeArray<float> probabilities, NativeArray<double> wanted, NativeArray<double> actual, double leftFactor)
    {
        long first = trie.FirstChild(history), end = trie.EndChild(history);
        double left = 1, total = 0;
        for (long node = first; node < end; node++)
        {
            double probability = Log10.Power(probabilities[node]);
            (left, total) = (left - probability, total + (probability * Factor(wanted[node], actual[node])));
        }

        total += history == NGramTrie.Root ? 0 : Math.Max(0, left) * leftFactor;
        for (long node = first; node < end; node++) probabilities[node] = Log10.OfProbability(Log10.Power(probabilities[node]) * Factor(wanted[node], actual[node]) / total);
    }

    // For each old node, the new node of its longest suffix that stays, be it the whole n-gram.
    [MethodImpl(Hot.Loop)]
    private static IntegerArray Heirs(NGramTrie full, IntegerArray origins, Job job)
    {
        IntegerArray suffixes = full.Suffixes(job), heirs = IntegerArray.Allocate(full.NodeCount, origins.Length, job);
        for (long node = 1, next = 1; node < full.NodeCount; node++) heirs[node] = next < origins.Length && origins[next] == node ? next++ : heirs[suffixes[node]];
        return heirs;
    }

    [MethodImpl(Hot.Loop)]
    private static NativeArray<double> Inherit(NativeArray<double> values, IntegerArray heirs, long count, Job job)
    {
        NativeArray<double> sums = job.Allocate<double>(count);
        for (long node = 0; node < values.Length; node++) sums[heirs[node]] += values[node];
        return sums;
    }

    // The share of all tokens that each n-gram predicts, as the longest stored match. Backing off hands a history's share to every word
    // of the order below, so what goes to the words that it stores itself is taken back.
    [MethodImpl(Hot.Loop)]
    private static NativeArray<double> Supplies(BackoffModel model, NativeArray<double> states, Job job)
    {
        NGramTrie trie = model.Trie;
        IntegerArray suffixes = trie.Suffixes(job);
        NativeArray<double> supplies = job.Allocate<double>(trie.NodeCount);
        using NativeArray<double> arrived = job.Allocate<double>(trie.HistoryCount);
        for (long history = trie.HistoryCount - 1; history >= NGramTrie.Root; history--)
        {
            if (history % 65536 == 0) job.Cancellation.ThrowIfCancellationRequested();
            int length = trie.LengthOf(history);
            double share = states[history] + arrived[history], handed = share * Log10.Power(model.Backoffs[history]);
            arrived[suffixes[history]] += handed;
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                supplies[node] += share * Log10.Power(model.Probabilities[node]);
                if (length > 0) supplies[suffixes[node]] -= handed * Log10.Power(model.Lower(suffixes, history, node, length));
            }
        }

        return supplies;
    }

    // The share of all tokens that reach each history and back off from it.
    [MethodImpl(Hot.Loop)]
    private static NativeArray<double> Passed(NGramTrie trie, NativeArray<double> states, NativeArray<double> supplies, Job job)
    {
        IntegerArray suffixes = trie.Suffixes(job);
        NativeArray<double> passed = job.Allocate<double>(trie.HistoryCount);
        for (long history = trie.HistoryCount - 1; history > NGramTrie.Root; history--)
        {
            passed[history] += states[history];
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++) passed[history] -= supplies[node];
            passed[suffixes[history]] += passed[history];
        }

        return passed;
    }
}
