using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Turns components and their <see cref="Gate"/> into one back-off model, which is exact at the union of their n-grams.</summary>
internal static class GatedMerge
{
    public static BackoffModel Merge(IReadOnlyList<LanguageModel> components, Gate gate, Vocabulary vocabulary, string name, Job job)
    {
        List<NGramTrie> tries = [.. components.OfType<BackoffModel>().Select(model => model.Trie)];
        NGramTrie union = TrieUnion.Of(tries, vocabulary, job, out IntegerArray[] places);
        using NativeArray<float> totals = job.Allocate<float>(union.HistoryCount);
        NativeArray<float> mixed = job.Allocate<float>(union.NodeCount);
        _ = union.Suffixes(job);
        for (int k = 0; k < components.Count; k++)
        {
            using NativeArray<float> odds = job.Allocate<float>(union.HistoryCount), scores = Projection.Onto(union, components[k], job);
            if (components[k] is BackoffModel model) PlaceSlopes(model, places[tries.IndexOf(model.Trie)], gate, k, odds, job);
            odds[NGramTrie.Root] = (float)gate.Constant(k);
            for (int length = 0; length < union.Order; length++) union.Sweep(length, job, histories => Add(union, histories, odds, scores, totals, mixed, job));
        }

        foreach (IntegerArray place in places) place.Dispose();
        for (int length = 0; length < union.Order; length++) union.Sweep(length, job, histories => Divide(union, histories, totals, mixed));
        return BackoffSolver.Solve(name, union, mixed, job);
    }

    private static void PlaceSlopes(BackoffModel model, IntegerArray places, Gate gate, int component, NativeArray<float> odds, Job job)
    {
        for (int level = 1; level < model.Order; level++)
        {
            int length = level;
            model.Trie.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                Span<double> features = stackalloc double[Gate.Width];
                foreach (long history in histories)
                {
                    features.Clear();
                    Gate.AddFeatures(model, history, length, features);
                    odds[places[history]] = (float)gate.Slope(component, features);
                }
            });
        }
    }

    // A history's log odds are its own term plus those of its suffix, which is shorter and so already complete.
    [MethodImpl(Hot.Loop)]
    private static void Add(
        NGramTrie union, Histories histories, NativeArray<float> odds, NativeArray<float> scores, NativeArray<float> totals, NativeArray<float> mixed, Job job)
    {
        IntegerArray suffixes = union.Suffixes(job);
        foreach (long history in histories)
        {
            if (history != NGramTrie.Root) odds[history] += odds[suffixes[history]];
            double weight = Log10.Power(odds[history]);
            totals[history] += (float)weight;
            for (long node = union.FirstChild(history), end = union.EndChild(history); node < end; node++) mixed[node] += (float)(weight * Log10.Power(scores[node]));
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Divide(NGramTrie union, Histories histories, NativeArray<float> totals, NativeArray<float> mixed)
    {
        foreach (long history in histories)
        {
            for (long node = union.FirstChild(history), end = union.EndChild(history); node < end; node++)
            {
                mixed[node] = Log10.OfProbability((double)mixed[node] / totals[history]);
            }
        }
    }
}
