using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Count merging (Bacchiani and Roark, 2003): after a history, a model counts by its weight times the history's count in its text.
/// Models hold no counts, so without the user's, a history's relative frequency is estimated from the model.
/// </summary>
internal static class CountMerge
{
    public static LanguageModel Merge(IReadOnlyList<LanguageModel> models, MergeRequest request, Job job)
    {
        if (request.Counts is not null) RequireFit(models, request.Counts);
        MergeComponent[] components = MergeComponent.Join(models, job, out NGramTrie union);
        EvidenceMerge.Log10Evidence evidence = request.Counts is null ? Estimated(components, job) : Counted(request.Counts, union.Vocabulary);
        return new EvidenceMerge(components, union, evidence).Merge(MergeMethod.CountMerge, request, job);
    }

    private static void RequireFit(IReadOnlyList<LanguageModel> models, IReadOnlyList<NGramCounts> counts)
    {
        if (counts.Count != models.Count)
        {
            throw new LmAdaptException(
                "CountsMismatch", $"-Count has {counts.Count} items for {models.Count} models. Give each model's counts, in the models' order.");
        }

        int order = models.Max(model => model.Order);
        if (counts.Any(each => each.Order < order - 1))
        {
            throw new LmAdaptException(
                "OrderMismatch", $"The models have histories of {order - 1} words, which some of -Count lacks. Count with -Order {order}.");
        }
    }

    private static EvidenceMerge.Log10Evidence Counted(IReadOnlyList<NGramCounts> counts, Vocabulary vocabulary)
    {
        int[][] maps = [.. counts.Select(each => vocabulary.MapTo(each.Vocabulary))];
        double[] tokens = [.. counts.Select(TokenCount)];
        return (k, history) =>
        {
            long node = NGramTrie.Root;
            foreach (int word in history)
            {
                if (word != Vocabulary.Unknown && maps[k][word] == Vocabulary.Unknown) return Log10.Zero;
                node = counts[k].Trie.FindChild(node, maps[k][word]);
            }

            if (node == NGramTrie.None) return Log10.Zero;
            return Log10.Of(node == NGramTrie.Root ? tokens[k] : counts[k].Values[node]);
        };
    }

    private static double TokenCount(NGramCounts counts) =>
        Enumerable.Range(0, counts.Vocabulary.Size).Where(word => word != Vocabulary.Start).Sum(word => counts.Values[NGramTrie.Unigram(word)]);

    private static EvidenceMerge.Log10Evidence Estimated(MergeComponent[] components, Job job)
    {
        double[][] marginals = [.. components.Select(component => component.Model.Marginal(job))];
        return (k, history) => RelativeFrequency(components[k], marginals[k], history);
    }

    // A history that the model does not store was not in its text. Another is as frequent as the model would say it in the long run.
    private static double RelativeFrequency(MergeComponent component, double[] marginal, ReadOnlySpan<int> history)
    {
        if (history.IsEmpty) return 0;
        int stored = Math.Min(history.Length, component.Model.Order);
        if (!Stores(component, history.Slice(history.Length - stored))) return Log10.Zero;
        int first = history[0] == Vocabulary.Start ? Vocabulary.End : component.IdOf(history[0]);
        double score = Log10.Of(marginal[first]);
        for (int at = 1; at < history.Length; at++) score += component.Score(history.Slice(0, at), history[at]);
        return score;
    }

    private static bool Stores(MergeComponent component, ReadOnlySpan<int> ngram)
    {
        long node = NGramTrie.Root;
        foreach (int word in ngram)
        {
            if (component.Lacks(word)) return false;
            node = component.Model.Trie.FindChild(node, component.IdOf(word));
        }

        return node != NGramTrie.None;
    }
}
