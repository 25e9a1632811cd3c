using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class TranscriptAdaptationTests
{
    private static readonly BackoffModel Background = Toy.Model(1, sentences: 200);

    [Fact]
    public void EachHalfGetsTheMeanOfTheOtherHalfsBestWeights()
    {
        TalkPair[] talks = [.. Enumerable.Range(0, 4).Select(n => new TalkPair($"talk{n}", Read(Toy.Lines(n, 30, 8, 3)), Read(Toy.Lines(10 + n, 30, 8, n))))];
        double[] best = [.. talks.Select(talk => Enumerable.Range(0, 51).Select(step => step / 50.0).OrderBy(weight => Loss(talk, weight)).First())];
        AdaptedTalk[] adapted = [.. new TranscriptAdaptation(Background, new(), new Job()).SwapHalves(talks).Select(build => build())];
        for (int n = 0; n < 4; n++) Assert.Equal(best.Skip(n < 2 ? 2 : 0).Take(2).Average(), adapted[n].Model.Weight[1], 0.015);
        Assert.True(Math.Abs(adapted[0].Model.Weight[1] - adapted[3].Model.Weight[1]) > 0.03);

        static double Loss(TalkPair talk, double weight) => Perplexity.Measure(
            Interpolation.Mix([Background, Estimator.Estimate(talk.FirstPass, new() { MinCount = [1, 2, 2] }, new Job())], [1 - weight, weight], new Job()),
            talk.Reference,
            null,
            new Job()).Perplexity;
    }

    [Theory]
    [InlineData("\n")]
    [InlineData(" ")]
    public void WithoutReferencesTheWeightFollowsHowNewTheTalkIs(string separator)
    {
        Assert.True(Weight(Toy.Lines(5)) + 0.1 < Weight(Toy.Lines(5, first: 6)));

        double Weight(string[] lines) => new TranscriptAdaptation(Background, new(), new Job()).Adapt("talk", Read([string.Join(separator, lines)]), null).Model.Weight[1];
    }

    [Fact]
    public void SelectionKeepsTheUtterancesUnderTheThreshold()
    {
        string[] corpus = [.. Toy.Lines(2), .. Toy.Lines(3, first: 8)], heard = Toy.Lines(4, first: 8);
        BackoffModel judge = Estimator.Estimate(Corpus.FromLines(heard), new(), new Job());
        string[] chosen = [.. corpus.Where(line => Perplexity.Measure(judge, Corpus.FromLines([line]), null, new Job()).PerplexityWithOov <= 9)];
        Assert.InRange(chosen.Length, 10, 80);
        var options = new TranscriptOptions { Corpus = Read(corpus), Threshold = 9, SelectionOnly = true, Weights = [0.3] };
        LanguageModel selected = new TranscriptAdaptation(Background, options, new Job()).Adapt("talk", Read(heard), null).Model.Components[1];
        BackoffModel expected = Estimator.Estimate(Corpus.FromLines(chosen), new(), new Job());
        Assert.Equal(TextScorer.Sentences(expected, Read(corpus), new Job()), TextScorer.Sentences(selected, Read(corpus), new Job()));
    }

    [Fact]
    public void AFirstPassOfOneWordGivesAProperModelAndAWarning()
    {
        var warnings = new List<string>();
        var options = new TranscriptOptions { Corpus = Read(Toy.Lines(2)), Complementary = true };
        Toy.AssertSumsToOne(new TranscriptAdaptation(Background, options, new Job { OnWarning = warnings.Add }).Adapt("talk", Read(["w1"]), null).Model);
        Assert.Contains("too short", Assert.Single(warnings));
    }

    private static SentenceList Read(string[] lines) => Corpus.FromLines(lines).Read(new Job());
}
