using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Log-linear interpolation (Klakow, 1998): p(w|h) ∝ Π p_k(w|h)^λ_k. A product of back-off models is itself one, so the result is exact.
/// A zero would veto a word, so a model scores a word that it lacks as its rarest unigram. That is usually <c>&lt;unk&gt;</c>, as in KenLM.
/// </summary>
internal static class LogLinearMerge
{
    /// <summary>Higher weights would only sharpen a model beyond what its numbers can hold.</summary>
    public const double MostWeight = 4;

    public static LanguageModel Merge(IReadOnlyList<LanguageModel> models, MergeRequest request, Job job)
    {
        double[] weights = CheckedWeights(request.Weights, models.Count);
        MergeComponent[] components = MergeComponent.Join(models, job, out NGramTrie union);
        double[] rarest = [.. components.Select(component => RarestUnigram(component.Model))];
        if (request.TuneOn is not null)
        {
            var likelihood = new LogLinearLikelihood(components, rarest, union, HeldOutEvents.Of(request.TuneOn, union, job), job);
            weights = new NewtonSearch(likelihood.Of, 0, MostWeight).Maximize(weights, job);
        }

        using NativeArray<float> backoffs = job.Allocate<float>(union.HistoryCount);
        using NativeArray<float> lacking = job.Allocate<float>(union.HistoryCount);
        var rule = new Rule(union, components, weights, rarest, backoffs, lacking);
        return rule.Merge(MergeComponent.Describe(MergeMethod.LogLinear, components, weights), job);
    }

    private static double[] CheckedWeights(IReadOnlyList<double>? weights, int count)
    {
        if (weights is null) return Interpolation.CheckedWeights(null, count);
        Interpolation.RequireOneEach(weights, count);
        if (weights.All(weight => weight is >= 0 and <= MostWeight) && weights.Sum() > 0) return [.. weights];
        throw new LmAdaptException(
            "InvalidWeights", $"Log-linear weights lie from 0 to {MostWeight}, and one must be above 0. Correct them, or use -TuneOn.");
    }

    private static double RarestUnigram(BackoffModel model) => Enumerable.Range(0, model.Vocabulary.Size)
        .Where(word => word != Vocabulary.Start)
        .Select(word => (double)model.Probabilities[NGramTrie.Unigram(word)])
        .Where(score => score > Log10.Zero)
        .Min();

    /// <param name="backoffs">Receives the weighted sum of the components' log10 back-off weights.</param>
    /// <param name="lacking">For each history, the current component's score of a word that it lacks.</param>
    private sealed class Rule(
        NGramTrie union, MergeComponent[] components, double[] weights, double[] rarest, NativeArray<float> backoffs, NativeArray<float> lacking)
        : MergeRule(union, [.. components.Select(component => component.Model)])
    {
        protected override void BeginComponent(int component, Job job)
        {
            IntegerArray suffixes = Union.Suffixes(job);
            Union.VisitHistories(job, (history, words) =>
            {
                double backoff = components[component].Backoff(words);
                backoffs[history] += (float)(weights[component] * backoff);
                lacking[history] = (float)(words.IsEmpty ? rarest[component] : backoff + lacking[suffixes[history]]);
            });
        }

        [MethodImpl(Hot.Loop)]
        protected override void Add(int component, long history, ReadOnlySpan<float> scores, Span<float> merged)
        {
            long first = Union.FirstChild(history);
            for (int i = 0; i < scores.Length; i++)
            {
                float score = components[component].Lacks(Union.Word(first + i)) ? lacking[history] : scores[i];
                merged[i] += (float)(weights[component] * score);
            }
        }

        protected override BackoffModel Complete(string name, NativeArray<float> merged, Job job)
        {
            using (merged)
            {
                var product = new BackoffModel(name, Union, merged, backoffs, isNormalized: false);
                return Rescaling.Apply(product, Rescaling.Neutral(Union.Vocabulary), name, job);
            }
        }
    }
}
