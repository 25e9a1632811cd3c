using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

/// <summary>Random text over so few words that every history can be listed.</summary>
internal static class ToyText
{
    public static string[] Lines(Random random, string letters, int count) => [.. Enumerable.Range(0, count).Select(_ =>
        string.Join(" ", Enumerable.Range(0, random.Next(1, 7)).Select(_ => letters[random.Next(random.Next(letters.Length) + 1)])))];

    public static BackoffModel Model(Random random, string letters, int order, int lines = 30, int minCount = 1) => Estimator.Estimate(
        Corpus.FromLines(Lines(random, letters, lines)), new() { Order = order, MinCount = order > 1 ? [1, minCount] : [1] }, new Job());

    public static string[] Predicted(LanguageModel model) => [.. model.Vocabulary.GetWords().Where(word => word != "<s>")];

    /// <summary>The histories that a trigram can meet.</summary>
    public static string[][] Histories(LanguageModel model)
    {
        string[] words = [.. Predicted(model).Where(word => word != "</s>")];
        return [["<s>"], .. words.Prepend("<s>").SelectMany(first => words.Select(second => new[] { first, second }))];
    }

    public static double Probability(this LanguageModel model, string word, string[] history) => Math.Pow(10, model.GetLog10Probability(word, history));
}
