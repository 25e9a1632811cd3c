using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Puts back-off models on the union of their n-grams, so that they can be compared node by node. No probability changes.</summary>
internal static class AlignedModels
{
    /// <param name="vocabulary">All their words. One that a model lacks gets a probability of zero from it.</param>
    public static BackoffModel[] Of(IReadOnlyList<BackoffModel> models, Vocabulary vocabulary, Job job)
    {
        NGramTrie union = TrieUnion.Of([.. models.Select(model => model.Trie)], vocabulary, job, out IntegerArray[] places);
        return [.. models.Select((model, k) => Extend(model, union, places[k], job))];
    }

    private static BackoffModel Extend(BackoffModel model, NGramTrie union, IntegerArray places, Job job)
    {
        NativeArray<float> probabilities = job.Allocate<float>(union.NodeCount), backoffs = job.Allocate<float>(union.HistoryCount);
        using NativeArray<bool> stored = job.Allocate<bool>(union.NodeCount);
        using (places)
        {
            for (long node = 1; node < model.Trie.NodeCount; node++)
            {
                (stored[places[node]], probabilities[places[node]]) = (true, model.Probabilities[node]);
                if (node < model.Trie.HistoryCount) backoffs[places[node]] = model.Backoffs[node];
            }
        }

        var extended = new BackoffModel(model.Name, union, probabilities, backoffs);
        IntegerArray suffixes = union.Suffixes(job);
        for (int level = 0; level < union.Order; level++)
        {
            int length = level;
            union.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories)
                {
                    for (long node = union.FirstChild(history), end = union.EndChild(history); node < end; node++)
                    {
                        if (!stored[node]) probabilities[node] = length == 0 ? Log10.Zero : (float)(backoffs[history] + extended.Lower(suffixes, history, node, length));
                    }
                }
            });
        }

        return extended;
    }
}
