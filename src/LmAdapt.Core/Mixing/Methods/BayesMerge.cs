using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Bayesian interpolation, as in SRILM and OpenGrm: the weights are priors, and after a history each model counts by its posterior.
/// </summary>
internal static class BayesMerge
{
    public static LanguageModel Merge(IReadOnlyList<LanguageModel> models, MergeRequest request, Job job)
    {
        MergeComponent[] components = MergeComponent.Join(models, job, out NGramTrie union);
        var merge = new EvidenceMerge(components, union, (k, history) => Log10Probability(components[k], history));
        return merge.Merge(MergeMethod.Bayes, request, job);
    }

    // By the chain rule. Sentences start as often as they end.
    private static double Log10Probability(MergeComponent component, ReadOnlySpan<int> history)
    {
        double score = 0;
        for (int at = 0; at < history.Length; at++)
        {
            int word = history[at] == Vocabulary.Start ? Vocabulary.End : history[at];
            score += component.Score(history.Slice(0, at), word);
        }

        return score;
    }
}
