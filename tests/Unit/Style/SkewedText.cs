using LmAdapt.Models;

namespace LmAdapt.Tests.Style;

/// <summary>Random text with a few frequent words and many rare ones, and a check on models of it.</summary>
internal static class SkewedText
{
    public static string[] Sentences(int seed, int count)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => string.Join(" ", Enumerable.Range(0, 1 + random.Next(9)).Select(_ => $"w{(int)Math.Pow(120, random.NextDouble())}")))];
    }

    /// <summary>After every start of the sentences, each word has some probability and together they have 1.</summary>
    public static void AssertProper(LanguageModel model, IEnumerable<string> sentences)
    {
        foreach (string[] tokens in sentences.Select(sentence => $"<s> {sentence}".Split(' ')))
        {
            for (int length = 0; length <= tokens.Length; length++)
            {
                double[] scores = [.. model.Vocabulary.GetWords().Where(word => word != "<s>").Select(word => model.GetLog10Probability(word, [.. tokens.Take(length)]))];
                Assert.Equal(1, scores.Sum(score => Math.Pow(10, score)), 1e-5);
                Assert.True(scores.Min() > -99);
            }
        }
    }
}
