using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Models;

/// <summary>Turns a mixture into one back-off model: exact at every stored n-gram, and approximate where it backs off.</summary>
internal static class StaticMixture
{
    /// <summary>The n-grams of all back-off models in the mixture. Other components are evaluated at those.</summary>
    public static NGramTrie Union(MixtureModel mixture, Job job)
    {
        NGramTrie[] parts = [.. mixture.StoredNGrams.Distinct()];
        if (parts.Length == 0) parts = [.. mixture.Components.Select(component => component.ToBackoff(job).Trie)];
        if (parts.Length == 1 && parts[0].Vocabulary == mixture.Vocabulary) return parts[0];
        NGramTrie union = TrieUnion.Of(parts, mixture.Vocabulary, job, out IntegerArray[] places);
        foreach (IntegerArray place in places) place.Dispose();
        return union;
    }

    public static BackoffModel Merge(MixtureModel mixture, NGramTrie union, Job job)
    {
        if (mixture.HasMemory)
        {
            throw new LmAdaptException("NotStatic", "The mixture has a component that changes as it reads, which no back-off model can express. Score with it as it is, or leave that component out.");
        }

        return BackoffSolver.Solve(mixture.Name, union, Mix(mixture, union, job), job);
    }

    // The mixture's log10 probability at each node, one component at a time.
    private static NativeArray<float> Mix(MixtureModel mixture, NGramTrie union, Job job)
    {
        NativeArray<float> mixed = job.Allocate<float>(union.NodeCount);
        for (int component = 0; component < mixture.Components.Count; component++)
        {
            int k = component;
            bool isLast = k + 1 == mixture.Components.Count;
            using NativeArray<float> scores = Projection.Onto(union, mixture.Components[k], job);
            for (int length = 0; length < union.Order; length++)
            {
                union.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
                {
                    TrieCursor? cursor = mixture.HistoryDependent && histories.Begin != NGramTrie.Root ? new(union, histories.Begin) : null;
                    foreach (long history in histories)
                    {
                        double weight = mixture.Weights.After(cursor is null ? default : cursor.MoveTo(history))[k];
                        for (long node = union.FirstChild(history), end = union.EndChild(history); node < end; node++)
                        {
                            double sum = mixed[node] + (weight * Log10.Power(scores[node]));
                            mixed[node] = isLast ? Log10.OfProbability(sum) : (float)sum;
                        }
                    }
                });
            }
        }

        return mixed;
    }
}
