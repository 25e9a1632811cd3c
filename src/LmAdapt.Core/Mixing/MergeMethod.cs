using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How models are combined.</summary>
public enum MergeMethod
{
    /// <summary>A weighted sum.</summary>
    Linear,

    /// <summary>A weighted sum, after each model has been filled up from the others.</summary>
    Complementary,

    /// <summary>The last model's n-grams, with what they leave over shared as the models before it would.</summary>
    FillUp,

    /// <summary>A weighted sum in which a model counts for more after the histories that it finds likely.</summary>
    Bayes,

    /// <summary>A weighted sum in which a model counts by how often its text had the history.</summary>
    CountMerge,

    /// <summary>A normalised product of the models' probabilities, each raised to its weight.</summary>
    LogLinear,
}

/// <summary>What a user can ask of a merge. Without weights or text to tune on, the weights are equal.</summary>
/// <param name="Counts">The counts that each model was estimated from.</param>
internal sealed record MergeRequest(
    IReadOnlyList<double>? Weights = null, Corpus? TuneOn = null, bool HistoryDependent = false, IReadOnlyList<NGramCounts>? Counts = null);

/// <summary>The table of ways to merge.</summary>
internal static class MergeMethods
{
    private static readonly Dictionary<MergeMethod, Entry> Table = new()
    {
        [MergeMethod.Linear] = new(Interpolation.Merge, Takes.Weights | Takes.WeightsByHistory),
        [MergeMethod.Complementary] = new(FillUp.MergeComplements, Takes.Weights | Takes.WeightsByHistory),
        [MergeMethod.FillUp] = new((models, _, job) => FillUp.Chain(models, job), Takes.Nothing),
        [MergeMethod.Bayes] = new(BayesMerge.Merge, Takes.Weights),
        [MergeMethod.CountMerge] = new(CountMerge.Merge, Takes.Weights | Takes.Counts),
        [MergeMethod.LogLinear] = new(LogLinearMerge.Merge, Takes.Weights),
    };

    [Flags]
    private enum Takes
    {
        Nothing = 0,
        Weights = 1,
        WeightsByHistory = 2,
        Counts = 4,
    }

    public static LanguageModel Merge(MergeMethod method, IReadOnlyList<LanguageModel> models, MergeRequest request, Job job)
    {
        Entry entry = Table[method];
        if (request.Weights is not null || request.TuneOn is not null) Require(Takes.Weights, "-Weight and -TuneOn");
        if (request.HistoryDependent) Require(Takes.WeightsByHistory, "-HistoryDependent");
        if (request.Counts is not null) Require(Takes.Counts, "-Count");
        if (models.Count == 0) throw Interpolation.NoModel();
        return entry.Merge(models, request, job);

        void Require(Takes option, string parameters)
        {
            if (entry.Takes.HasFlag(option)) return;
            throw new LmAdaptException("ConflictingOptions", $"-Method {method} has no use for {parameters}. Leave that out.");
        }
    }

    private sealed record Entry(Func<IReadOnlyList<LanguageModel>, MergeRequest, Job, LanguageModel> Merge, Takes Takes);
}
