using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Evaluation;

/// <summary>Whether a model's probabilities sum to 1, within 1e-5, after every history.</summary>
public sealed class NormalizationReport
{
    private NormalizationReport(BackoffModel model, Job job)
    {
        NGramTrie trie = model.Trie;
        using NativeArray<double> sums = Rescaling.Sums(model, Rescaling.Neutral(model.Vocabulary), job);
        (long worst, FaultyHistories) = Rescaling.Deviations(trie, sums);
        (Model, Histories, MaxDeviation) = (model.Name, trie.HistoryCount, Math.Abs(sums[worst] - 1));
        WorstHistory = string.Join(" ", trie.NGram(worst).Select(word => model.Vocabulary[word]));
    }

    public string Model { get; }

    public bool IsNormalized => FaultyHistories == 0;

    public long Histories { get; }

    public long FaultyHistories { get; }

    public double MaxDeviation { get; }

    /// <summary>The history that is furthest off; empty for the unigrams.</summary>
    public string WorstHistory { get; }

    internal static NormalizationReport Of(LanguageModel model, Job job) => new(model.ToBackoff(job), job);
}
