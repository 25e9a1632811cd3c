using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Tests.Style;

public class WeightedEstimationTests
{
    private static readonly string[] Sentences = SkewedText.Sentences(seed: 1, count: 120);

    [Theory]
    [InlineData(Smoothing.ModifiedKneserNey, 1, "uniform", 0)]
    [InlineData(Smoothing.ModifiedKneserNey, 2, "uniform", 0)]
    [InlineData(Smoothing.ModifiedKneserNey, 3, "uniform", 0)]
    [InlineData(Smoothing.ModifiedKneserNey, 3, "uniform", 1)]
    [InlineData(Smoothing.ModifiedKneserNey, 4, "zeros and ones", 0)]
    [InlineData(Smoothing.ModifiedKneserNey, 3, "tiny", 0)]
    [InlineData(Smoothing.WittenBell, 3, "uniform", 0)]
    [InlineData(Smoothing.WittenBell, 3, "large", 1)]
    [InlineData(Smoothing.WittenBell, 2, "zeros and ones", 0)]
    [InlineData(Smoothing.WittenBell, 3, "tiny", 0)]
    public void Weighted_models_match_the_slow_computation(Smoothing smoothing, int order, string kind, long memoryLimit)
    {
        var random = new SeededRandom(2);
        double[] weights = [.. Sentences.Select(_ => kind switch
        {
            "uniform" => random.NextDouble(),
            "large" => 5 * random.NextDouble(),
            "tiny" => Math.Pow(10, -6 * random.NextDouble()),
            _ => random.Next(4) / 3.0,
        })];
        BackoffModel model = Estimate(weights, smoothing, order, new Job { MemoryLimit = memoryLimit * 16000 });
        var slow = new SlowWeightedModel(Sentences, weights, order, smoothing != Smoothing.WittenBell);
        foreach (string[] tokens in Sentences.Take(4).Concat(SkewedText.Sentences(seed: 3, count: 4)).Select(sentence => $"<s> {sentence} </s>".Split(' ')))
        {
            for (int i = 1; i < tokens.Length; i++)
            {
                string[] history = [.. tokens.Take(i).Skip(i - order + 1)];
                Assert.Equal(Math.Log10(slow.Probability(tokens[i], history)), model.GetLog10Probability(tokens[i], history), 1e-4);
            }
        }
    }

    [Theory]
    [InlineData(Smoothing.ModifiedKneserNey)]
    [InlineData(Smoothing.KneserNey)]
    [InlineData(Smoothing.Katz)]
    [InlineData(Smoothing.AbsoluteDiscounting)]
    [InlineData(Smoothing.WittenBell)]
    public void Weights_of_1_change_nothing_and_a_weight_of_0_leaves_the_sentence_out(Smoothing smoothing)
    {
        foreach (int kept in new[] { Sentences.Length, 70 })
        {
            BackoffModel plain = Estimator.Estimate(Corpus.FromLines(Sentences.Take(kept)), new() { Smoothing = smoothing }, new Job());
            BackoffModel weighted = Estimate([.. Sentences.Select((_, i) => i < kept ? 1.0 : 0)], smoothing, 3, new Job());
            Assert.Equal(plain.Vocabulary.GetWords(), weighted.Vocabulary.GetWords());
            Assert.Equal(plain.Trie.NodeCount, weighted.Trie.NodeCount);
            Assert.Equal(Scores(plain), Scores(weighted));
        }

        static double[] Scores(LanguageModel model) => TextScorer.Tokens(model, Corpus.FromLines(SkewedText.Sentences(1, 200)).Read(new Job()), new Job());
    }

    [Theory]
    [InlineData(Smoothing.ModifiedKneserNey, 1)]
    [InlineData(Smoothing.KneserNey, 1)]
    [InlineData(Smoothing.AbsoluteDiscounting, 1)]
    [InlineData(Smoothing.WittenBell, 1e15)]
    public void Extreme_weights_give_a_proper_model(Smoothing smoothing, double largest)
    {
        double[] choices = [1e-300, 1e-30, 1e-12, 0.5, largest];
        foreach (int kinds in new[] { 1, choices.Length })
        {
            BackoffModel model = Estimate([.. Sentences.Select((_, i) => choices[i % kinds])], smoothing, 3, new Job());
            SkewedText.AssertProper(model, Sentences.Take(10));
        }
    }

    [Theory]
    [InlineData(-0.5)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e39)]
    public void A_weight_that_cannot_be_counted_is_refused(double weight) =>
        Assert.Equal("InvalidWeight", Assert.Throws<LmAdaptException>(() => GivenWeights.Apply(Corpus.FromLines(["a", "b"]), [1, weight], new Job())).Id);

    [Fact]
    public void Weights_go_to_sentences_or_documents_by_their_number()
    {
        var corpus = Corpus.FromLines(["a", "b", "", "c"], new() { Document = DocumentUnit.BlankLine });
        Assert.Equal([1, 2, 3], Spread(1, 2, 3));
        Assert.Equal([1, 1, 2], Spread(1, 2));
        Assert.Equal([4, 4, 4], Spread(4));
        Assert.Equal("WeightCountMismatch", Assert.Throws<LmAdaptException>(() => Spread(1, 2, 3, 4)).Id);

        double[] Spread(params double[] weights) => GivenWeights.Apply(corpus, weights, new Job()).Read(new Job()).Weights!;
    }

    private static BackoffModel Estimate(double[] weights, Smoothing smoothing, int order, Job job) =>
        Estimator.Estimate(GivenWeights.Apply(Corpus.FromLines(Sentences), weights, job), new() { Order = order, Smoothing = smoothing }, job);
}
