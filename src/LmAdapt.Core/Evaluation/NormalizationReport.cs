using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Evaluation;

/// <summary>Whether a model's probabilities sum to 1, within 1e-5, after every history.</summary>
public sealed class NormalizationReport
{
    // What adding up word by word may cost, and the histories that are checked whatever it costs.
    private const long MostLookUps = 10_000_000, FewestHistories = 100;

    private NormalizationReport(LanguageModel model, long histories, long faulty, double worstSum, int[] worstHistory)
    {
        Model = model.Name;
        Histories = histories;
        FaultyHistories = faulty;
        MaxDeviation = Math.Abs(worstSum - 1);
        WorstHistory = string.Join(" ", worstHistory.Select(model.Vocabulary.WrittenText));
    }

    public string Model { get; }

    public bool IsNormalized => FaultyHistories == 0;

    /// <summary>How many histories were checked.</summary>
    public long Histories { get; }

    public long FaultyHistories { get; }

    public double MaxDeviation { get; }

    /// <summary>The history that is furthest off; empty for the unigrams.</summary>
    public string WorstHistory { get; }

    /// <summary>The back-off form of a mixture or a class model is normalised as it is made, so it says nothing about the model.</summary>
    internal static NormalizationReport Of(LanguageModel model, Job job)
    {
        BackoffModel backoff = model.ToBackoff(job);
        bool isBackoff = model == backoff || model.Normalized(job.Quiet()) is BackoffModel;
        return isBackoff ? OfBackoff(backoff, job) : ByAddingUp(model, backoff.Trie, job);
    }

    /// <summary>Asks the model itself for each word after the histories of a trie, or after an even spread of them if they are many.</summary>
    internal static NormalizationReport ByAddingUp(LanguageModel model, NGramTrie trie, Job job)
    {
        long count = Math.Min(trie.HistoryCount, Math.Max(FewestHistories, MostLookUps / model.Vocabulary.Size));
        var sums = new double[count];
        job.For((int)count, i =>
        {
            job.Progress("Adding up probabilities", (double)i / count);
            sums[i] = Sum(model, History(i));
        });
        if (count < trie.HistoryCount) job.Detail($"{model.Name}: {count} of the model's {trie.HistoryCount} histories were checked.");
        int worst = Enumerable.Range(0, sums.Length).OrderByDescending(i => Math.Abs(sums[i] - 1)).First();
        return new(model, count, sums.Count(sum => !(Math.Abs(sum - 1) <= Rescaling.Tolerance)), sums[worst], History(worst));

        int[] History(int i) => trie.NGram(i * trie.HistoryCount / count);
    }

    private static NormalizationReport OfBackoff(BackoffModel model, Job job)
    {
        using NativeArray<double> sums = Rescaling.Sums(model, Rescaling.Neutral(model.Vocabulary), job);
        (long worst, long faulty) = Rescaling.Deviations(model.Trie, sums);
        return new(model, model.Trie.HistoryCount, faulty, sums[worst], model.Trie.NGram(worst));
    }

    [MethodImpl(Hot.Loop)]
    private static double Sum(LanguageModel model, int[] history)
    {
        // Nothing follows the end of a sentence.
        if (history is [.., Vocabulary.End]) return 1;
        double sum = 0;
        for (int word = 0; word < model.Vocabulary.Size; word++)
        {
            if (word != Vocabulary.Start) sum += Log10.Power(model.Log10Probability(history, word));
        }

        return sum;
    }
}
