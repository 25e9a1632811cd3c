using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class CacheTests
{
    private const double Weight = 0.3, Beta = 0.7;

    [Theory]
    [InlineData(CacheMethod.Linear, 0, "abcdefg")]
    [InlineData(CacheMethod.Linear, 5, "abcdefg")]
    [InlineData(CacheMethod.Mde, 0, "abcdefg")]
    [InlineData(CacheMethod.Mde, 5, "abcdefg")]
    [InlineData(CacheMethod.Mde, 1, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")]
    public void ScoresEqualTheFormulaOverTheWholeVocabulary(CacheMethod method, int size, string letters)
    {
        var random = new Random(size);
        for (int order = 1; order <= 4; order++)
        {
            BackoffModel background = ToyText.Model(random, letters, order, 6 * letters.Length, 1 + (order % 3 == 0 ? 1 : 0));
            string[] lines = ToyText.Lines(random, "g?ac", 12);
            double[] scores = TextScorer.Tokens(new CacheModel(background, method, Weight, Beta, size, new Job()), Corpus.FromLines(lines).Read(new Job()), new Job());
            var cache = new List<string>();
            int at = 0;
            foreach (string line in lines)
            {
                string[] words = [.. line.Replace("?", "<unk>").Split(' '), "</s>"];
                for (int i = 0; i < words.Length; i++)
                {
                    Assert.Equal(Math.Log10(Expected(background, method, cache, ["<s>", .. words.Take(i)], words[i])), scores[at++], 1e-5);
                }

                cache.AddRange(words.Where(word => word != "<unk>" && background.Vocabulary.Contains(word) && (word != "</s>" || method == CacheMethod.Linear)));
                if (size > 0 && cache.Count > size) cache.RemoveRange(0, cache.Count - size);
            }
        }
    }

    [Fact]
    public void EachDocumentStartsWithAnEmptyCache()
    {
        var random = new Random(1);
        var model = new CacheModel(ToyText.Model(random, "abcde", 3), CacheMethod.Mde, Weight, Beta, 0, new Job());
        string[] lines = ToyText.Lines(random, "edc", 5);
        double[] once = TextScorer.Sentences(model, Corpus.FromLines(lines).Read(new Job()), new Job());
        double[] twice = TextScorer.Sentences(model, Corpus.Concatenate([Corpus.FromLines(lines), Corpus.FromLines(lines)]).Read(new Job()), new Job());
        Assert.Equal([.. once, .. once], twice);
    }

    private static double Expected(BackoffModel model, CacheMethod method, List<string> cache, string[] history, string word)
    {
        if (cache.Count == 0) return model.Probability(word, history);
        if (method == CacheMethod.Linear) return (Weight * Frequency(word)) + ((1 - Weight) * model.Probability(word, history));
        return Scaled(word) / ToyText.Predicted(model).Sum(Scaled);

        double Frequency(string other) => cache.Count(cached => cached == other) / (double)cache.Count;

        double Marginal(string other) => model.Marginal(new Job())[model.Vocabulary.IdOf(other)];

        double Scaled(string other) => model.Probability(other, history)
            * (other == "</s>" ? 1 : Math.Pow(((Weight * Frequency(other) * (1 - Marginal("</s>"))) + ((1 - Weight) * Marginal(other))) / Marginal(other), Beta));
    }
}
