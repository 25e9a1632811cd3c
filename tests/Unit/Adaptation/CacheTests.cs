using LmAdapt.Adaptation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class CacheTests
{
    private const double Weight = 0.3, Beta = 0.7;

    [Theory]
    [InlineData(CacheMethod.Linear, 0, 7)]
    [InlineData(CacheMethod.Linear, 5, 7)]
    [InlineData(CacheMethod.Mde, 0, 7)]
    [InlineData(CacheMethod.Mde, 5, 7)]
    [InlineData(CacheMethod.Mde, 1, 80)]
    public void ScoresEqualTheFormulaOverTheWholeVocabulary(CacheMethod method, int size, int vocabulary)
    {
        for (int order = 1; order <= 4; order++)
        {
            BackoffModel background = Toy.Model(size, order, sentences: 8 * vocabulary, words: vocabulary);
            string[] lines = Toy.Lines(order, 12, 8, 1);
            double[] scores = TextScorer.Tokens(new CacheModel(background, method, Weight, Beta, size, new Job()), Corpus.FromLines(lines).Read(new Job()), new Job());
            var cache = new List<string>();
            int at = 0;
            foreach (string line in lines)
            {
                string[] words = [.. line.Split(' '), "</s>"];
                for (int i = 0; i < words.Length; i++)
                {
                    Assert.Equal(Math.Log10(Expected(background, method, cache, ["<s>", .. words.Take(i)], words[i])), scores[at++], 1e-5);
                }

                cache.AddRange(words.Where(word => background.Vocabulary.Contains(word) && (word != "</s>" || method == CacheMethod.Linear)));
                if (size > 0 && cache.Count > size) cache.RemoveRange(0, cache.Count - size);
            }
        }
    }

    [Fact]
    public void EachDocumentStartsWithAnEmptyCache()
    {
        var model = new CacheModel(Toy.Model(1), CacheMethod.Mde, Weight, Beta, 0, new Job());
        string[] lines = Toy.Lines(2, 5);
        double[] once = TextScorer.Sentences(model, Corpus.FromLines(lines).Read(new Job()), new Job());
        double[] twice = TextScorer.Sentences(model, Corpus.Concatenate([Corpus.FromLines(lines), Corpus.FromLines(lines)]).Read(new Job()), new Job());
        Assert.Equal([.. once, .. once], twice);
    }

    [Fact]
    public void APerfectFirstPassTeachesWhatTheTextDoesWhateverItsLines()
    {
        var model = new CacheModel(Toy.Model(1), CacheMethod.Mde, Weight, Beta, 0, new Job());
        string[] lines = Toy.Lines(2, 20, 14);
        double supervised = Perplexity.Measure(model, Corpus.FromLines(lines), null, new Job()).Perplexity;
        Assert.Equal(supervised, Unsupervised(lines), 1e-9);
        Assert.Equal(supervised, Unsupervised([string.Join(" ", lines)]), 1e-9);
        Assert.Equal(Perplexity.Measure(model.Background, Corpus.FromLines(lines), null, new Job()).Perplexity, Unsupervised(["nothing known"]), 1e-5);

        double Unsupervised(string[] heard) => OnlineAdaptation.Measure(model, Corpus.FromLines(lines), Corpus.FromLines(heard), new Job()).Perplexity;
    }

    [Fact]
    public void TheTunedWeightOfALinearCacheBeatsItsNeighbours()
    {
        Corpus text = Toy.Text(2, 40, 6, 5);
        CacheModel tuned = OnlineAdaptation.Create(Toy.Model(1), new(CacheMethod.Linear, null, Beta, 0), text, new Job());
        Assert.All([-0.02, 0.02], step => Assert.True(At(tuned.CacheWeight) < At(tuned.CacheWeight + step)));

        double At(double weight) => Perplexity.Measure(new CacheModel(tuned.Background, CacheMethod.Linear, weight, Beta, 0, new Job()), text, null, new Job()).Perplexity;
    }

    private static double Expected(BackoffModel model, CacheMethod method, List<string> cache, string[] history, string word)
    {
        if (cache.Count == 0) return model.Probability(word, history);
        if (method == CacheMethod.Linear) return (Weight * Frequency(word)) + ((1 - Weight) * model.Probability(word, history));
        return Scaled(word) / Toy.Words(model).Sum(Scaled);

        double Frequency(string other) => cache.Count(cached => cached == other) / (double)cache.Count;

        double Marginal(string other) => model.Marginal(new Job())[model.Vocabulary.IdOf(other)];

        double Scaled(string other) => model.Probability(other, history)
            * (other == "</s>" ? 1 : Math.Pow(((Weight * Frequency(other) * (1 - Marginal("</s>"))) + ((1 - Weight) * Marginal(other))) / Marginal(other), Beta));
    }
}
