using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;
using LmAdapt.Web;

namespace LmAdapt.Tests.Web;

public sealed class CleaningTests
{
    private static readonly Job Job = new();

    [Fact]
    public void TermsAreScoredByTheirPartInTheRelativeEntropy()
    {
        BackoffModel background = Toy.Model(1, order: 1);
        SentenceList text = Corpus.FromLines(["w9 w8 w7", "w9 w8 w7", "w0 w1 w0 <unk>", "w0 w1 w0 <unk>", "w2 w3 w4"]).Read(Job);
        IReadOnlyList<QueryTerm> terms = QueryTerms.Find(text, background, 3, 2, 3, Job);
        double p = 2.0 / 22, q = background.Probability("w9") * background.Probability("w8") * background.Probability("w7");
        Assert.Equal(["w9 w8 w7", "w0 w1 w0"], terms.Take(2).Select(term => term.Term));
        Assert.Equal(p * Math.Log(p / q), terms[0].Score, 1e-5);
        Assert.Equal([3, 3, 2], terms.Select(term => term.Order));
    }

    [Fact]
    public void DuplicatesAndUnknownWordsGo()
    {
        string[] lines = ["w0 w1", "w1 w0", "w0 w1", "x y w0", "x w0 w1 w2"];
        Assert.Equal(["w0 w1", "w1 w0", "x y w0", "x w0 w1 w2"], Clean(lines, null, new()));
        Assert.Equal(["w0 w1", "w1 w0", "x w0 w1 w2"], Clean(lines, Toy.Model(1), new()));
        Assert.Equal(lines, Clean(lines, Toy.Model(1), new() { KeepDuplicates = true, PerDocument = true }));
        Assert.Equal("EmptySelection", Assert.Throws<LmAdaptException>(() => Clean(["x y"], Toy.Model(1), new())).Id);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(300)]
    [InlineData(30000)]
    public void OneClusterIsNeverCut(int count) =>
        Assert.All(Enumerable.Range(0, 30), seed => Assert.Equal(double.PositiveInfinity, HistogramCut.Find(Normal(seed, count, 2.3, 0.35))));

    [Theory]
    [InlineData(400, 100)]
    [InlineData(20000, 1000)]
    [InlineData(2000, 3000)]
    public void TwoClustersAreCutBetweenThem(int good, int junk) => Assert.All(Enumerable.Range(0, 10), seed =>
        Assert.InRange(HistogramCut.Find([.. Normal(seed, good, 2.2, 0.3), .. Normal(seed + 99, junk, 4, 0.2)]), 2.8, 3.7));

    [Fact]
    public void AClusterOfStockPhrasesDoesNotCondemnTheRest() =>
        Assert.Equal(double.PositiveInfinity, HistogramCut.Find([.. Normal(1, 500, 0.7, 0.1), .. Normal(2, 4000, 2.4, 0.3)]));

    [NeedsFact(Data = true)]
    public void WordSaladIsToldFromRealSentences()
    {
        BackoffModel model = Estimator.Estimate(Corpus.FromFiles([Outside.Data("selection/in-domain.txt")]), new(), Job);
        string[] real = [.. File.ReadLines(Outside.Data("selection/held-out.txt")).Distinct()], words = Toy.Words(model).Skip(2).ToArray();
        var random = new SeededRandom(1);
        string[] salad = [.. Enumerable.Range(0, 300).Select(_ => string.Join(" ", Enumerable.Range(0, 12).Select(_ => words[random.Next(words.Length)])))];
        string[] kept = Clean([.. real, .. salad], model, new() { MaxUnknownRate = 1 });
        Assert.InRange(kept.Intersect(salad).Count(), 0, 6);
        Assert.InRange(kept.Intersect(real).Count(), real.Length * 0.98, real.Length);
    }

    private static string[] Clean(string[] lines, LanguageModel? model, CleaningOptions options)
    {
        SentenceList kept = CleanText.Select(Corpus.FromLines(lines).Read(Job), model, options, Job);
        return [.. Enumerable.Range(0, kept.Count).Select(kept.Text)];
    }

    private static double[] Normal(int seed, int count, double mean, double deviation)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => mean + (deviation * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble())))];
    }
}
