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
        weights ??= [.. components.Select(_ => 1.0 / components.Count)];
        if (weights.Count != components.Count)
        {
            throw new LmAdaptException("InvalidWeights", $"There are {weights.Count} weights for {components.Count} models. Give one weight for each model, in their order.");
        }

        double sum = weights.Sum();
        if (components.Count > 0 && (!weights.All(weight => weight >= 0) || !(Math.Abs(sum - 1) <= WeightTolerance + 1e-12)))
        {
            throw new LmAdaptException("InvalidWeights", FormattableString.Invariant($"The weights must not be negative and must sum to 1; they sum to {sum:0.######}. Correct them, or use -TuneOn."));
        }

        LanguageModel[] normalized = Normalize(components, job, out Vocabulary vocabulary);
        return new(normalized, vocabulary, new([[.. weights.Select(weight => weight / sum)]]));
    }

    /// <summary>Mixes with the weights that EM finds on some text: one set, or one for each cluster of its histories.</summary>
    public static MixtureModel Tune(IReadOnlyList<LanguageModel> components, Corpus text, bool historyDependent, Job job)
    {
        LanguageModel[] normalized = Normalize(components, job, out Vocabulary vocabulary);
        SentenceList sentences = text.Read(job);
        SpellingCheck.Warn(sentences, vocabulary, job);
        int[] map = sentences.Vocabulary.MapTo(vocabulary), tokens = [.. Enumerable.Range(0, sentences.Count).SelectMany(i => sentences.Tokens(i).ToArray())];
        if (!tokens.Any(token => map[token] >= Vocabulary.FirstWord)) throw NoKnownWord(text.Name);
        double[][] probabilities = [.. normalized.Select(component => Probabilities(component, sentences, tokens, job))];

        // Words that no component knows say nothing about the weights.
        int[] events = [.. Enumerable.Range(0, tokens.Length).Where(at => map[tokens[at]] != Vocabulary.Unknown)];
        job.Progress("Tuning weights");
        double[] global = ExpectationMaximization.Weights(probabilities, events, job);
        int order = normalized.Max(component => component.Order);
        return new(normalized, vocabulary, historyDependent && order > 1 ? HistoryClusters.Tune(sentences, vocabulary, order, probabilities, global, job) : new([global]));
    }

    internal static LmAdaptException NoKnownWord(string text) => new(
        "NoKnownWord", $"The model knows no word of '{text}'. Check that both have the same language, case and punctuation; Import-TextCorpus -Normalize helps.");

    private static LanguageModel[] Normalize(IReadOnlyList<LanguageModel> components, Job job, out Vocabulary vocabulary)
    {
        if (components.Count == 0) throw new LmAdaptException("NoModel", "There is no model to merge. Pipe in two or more.");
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
