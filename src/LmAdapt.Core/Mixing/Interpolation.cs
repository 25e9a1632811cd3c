using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Mixes models of any orders and vocabularies linearly.</summary>
public static class Interpolation
{
    private const double WeightTolerance = 1e-3;

    /// <summary>Mixes with given weights, or with equal ones.</summary>
    public static MixtureModel Mix(IReadOnlyList<LanguageModel> components, IReadOnlyList<double>? weights, Job job)
    {
        if (components.Count == 0) throw NoModel();
        double[] shares = CheckedWeights(weights, components.Count);
        LanguageModel[] normalized = Normalize(components, job, out Vocabulary vocabulary);
        return new(normalized, vocabulary, new([shares]));
    }

    /// <summary>Mixes with the weights that EM finds on some text: one set, or one for each cluster of its histories.</summary>
    public static MixtureModel Tune(IReadOnlyList<LanguageModel> components, Corpus text, bool historyDependent, Job job)
    {
        LanguageModel[] normalized = Normalize(components, job, out Vocabulary vocabulary);
        SentenceList sentences = text.Read(job);
        SpellingCheck.Warn(sentences, vocabulary, job);
        int[] map = sentences.Vocabulary.MapTo(vocabulary);
        int[] tokens = [.. Enumerable.Range(0, sentences.Count).SelectMany(i => sentences.Tokens(i).ToArray())];
        if (!tokens.Any(token => map[token] >= Vocabulary.FirstWord)) throw NoKnownWord(text.Name);
        double[][] probabilities = [.. normalized.Select(component => Probabilities(component, sentences, tokens, job))];

        // Words that no component knows say nothing about the weights.
        int[] events = [.. Enumerable.Range(0, tokens.Length).Where(at => map[tokens[at]] != Vocabulary.Unknown)];
        job.Progress("Tuning weights");
        double[] global = ExpectationMaximization.Weights(probabilities, events, job);
        int order = normalized.Max(component => component.Order);
        if (!historyDependent || order == 1) return new(normalized, vocabulary, new([global]));
        return new(normalized, vocabulary, HistoryClusters.Tune(sentences, vocabulary, order, probabilities, global, job));
    }

    internal static LanguageModel Merge(IReadOnlyList<LanguageModel> models, MergeRequest request, Job job) =>
        request.TuneOn is null ? Mix(models, request.Weights, job) : Tune(models, request.TuneOn, request.HistoryDependent, job);

    /// <summary>The given weights made to sum to exactly 1, or equal ones.</summary>
    internal static double[] CheckedWeights(IReadOnlyList<double>? weights, int count)
    {
        weights ??= [.. Enumerable.Repeat(1.0 / count, count)];
        RequireOneEach(weights, count);
        double sum = weights.Sum();
        bool sumToOne = Math.Abs(sum - 1) <= WeightTolerance + 1e-12;
        if (sumToOne && weights.All(weight => weight >= 0)) return [.. weights.Select(weight => weight / sum)];
        throw new LmAdaptException("InvalidWeights", FormattableString.Invariant(
            $"The weights must not be negative and must sum to 1; they sum to {sum:0.######}. Correct them, or use -TuneOn."));
    }

    internal static void RequireOneEach(IReadOnlyList<double> weights, int count)
    {
        if (weights.Count == count) return;
        throw new LmAdaptException(
            "InvalidWeights", $"There are {weights.Count} weights for {count} models. Give one weight for each model, in their order.");
    }

    internal static LmAdaptException NoModel() => new("NoModel", "There is no model to merge. Pipe in two or more.");

    internal static LmAdaptException NoKnownWord(string text) => new(
        "NoKnownWord", $"The model knows no word of '{text}'. Check that both have the same language, case and punctuation; Import-TextCorpus -Normalize helps.");

    private static LanguageModel[] Normalize(IReadOnlyList<LanguageModel> components, Job job, out Vocabulary vocabulary)
    {
        if (components.Count == 0) throw NoModel();
        vocabulary = Vocabulary.Union([.. components.Select(component => component.Vocabulary)]);
        return [.. components.Select(component => component.Normalized(job))];
    }

    private static double[] Probabilities(LanguageModel component, SentenceList text, int[] tokens, Job job)
    {
        int[] map = text.Vocabulary.MapTo(component.Vocabulary);
        double[] scores = TextScorer.Tokens(component, text, job);
        for (int at = 0; at < scores.Length; at++) scores[at] = map[tokens[at]] == Vocabulary.Unknown ? 0 : Log10.Power(scores[at]);
        return scores;
    }
}
