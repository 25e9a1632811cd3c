using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Models;

/// <summary>Gives a component's weight after a history. The components' weights sum to 1.</summary>
internal delegate double HistoryWeight(int component, ReadOnlySpan<int> history);

/// <summary>p(w|h) = Σ λ_k(h)·p_k(w|h): exact at every stored n-gram, and approximate where the result backs off.</summary>
internal sealed class WeightedSumRule : MergeRule
{
    private readonly HistoryWeight weightOf;
    private readonly NativeArray<double>? weights;
    private double fixedWeight;

    private WeightedSumRule(NGramTrie union, IReadOnlyList<LanguageModel> components, HistoryWeight weightOf, NativeArray<double>? weights)
        : base(union, components)
    {
        this.weightOf = weightOf;
        this.weights = weights;
    }

    /// <param name="dependsOnHistory">If not, only the empty history's weights are asked for.</param>
    public static BackoffModel Merge(
        string name, NGramTrie union, IReadOnlyList<LanguageModel> components, HistoryWeight weightOf, bool dependsOnHistory, Job job)
    {
        using NativeArray<double>? weights = dependsOnHistory ? job.Allocate<double>(union.HistoryCount) : null;
        return new WeightedSumRule(union, components, weightOf, weights).Merge(name, job);
    }

    protected override void BeginComponent(int component, Job job)
    {
        if (weights is null) fixedWeight = weightOf(component, []);
        else Union.VisitHistories(job, (history, words) => weights[history] = weightOf(component, words));
    }

    [MethodImpl(Hot.Loop)]
    protected override void Add(int component, long history, ReadOnlySpan<float> scores, Span<float> merged)
    {
        double weight = weights is null ? fixedWeight : weights[history];
        bool isLast = component == LastComponent;
        for (int i = 0; i < scores.Length; i++)
        {
            double sum = merged[i] + (weight * Log10.Power(scores[i]));
            merged[i] = isLast ? Log10.OfProbability(sum) : (float)sum;
        }
    }
}
