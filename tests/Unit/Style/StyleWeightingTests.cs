using LmAdapt.Estimation;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Tests.Style;

public class StyleWeightingTests
{
    private static readonly TextOptions Paragraphs = new() { Document = DocumentUnit.BlankLine };

    // Three sentences of 2, 2 and 3 tokens with κ = 4, 1/64 and 27. The first two are one document, with κ = 1/16. The prior is 1/4, so Q = 3.
    public static TheoryData<StyleFormula, double[]> WorkedExample => new()
    {
        { StyleFormula.DocumentRatio, [0.375, 0.375, 2.25] }, // 1/2, 1/2, 3 times 3/4
        { StyleFormula.SentenceRatio, [48 / 41.0, 3 / 41.0, 72 / 41.0] }, // 2, 1/8, 3 times 24/41
        { StyleFormula.DocumentPosterior, [1 / 49.0, 1 / 49.0, 0.9] },
        { StyleFormula.SentencePosterior, [4 / 7.0, 1 / 193.0, 0.9] },
        { StyleFormula.DocumentPerSentence, [1 / 13.0, 1 / 13.0, 0.9] },
        { StyleFormula.DocumentPerWord, [1 / 7.0, 1 / 7.0, 0.5] },
        { StyleFormula.SentencePerWord, [0.4, 0.04, 0.5] },
        { StyleFormula.DocumentSentenceRoot, [1 / 7.0, 1 / 7.0, 0.9] },
        { StyleFormula.DocumentWordRoot, [Math.Sqrt(1 / 7.0), Math.Sqrt(1 / 7.0), Math.Pow(0.9, 1 / 3.0)] },
        { StyleFormula.SentenceWordRoot, [Math.Sqrt(4 / 7.0), Math.Sqrt(1 / 193.0), Math.Pow(0.9, 1 / 3.0)] },
        { StyleFormula.SentenceCapped, [1, 1 / 16.0, 1] }, // 2, 1/8, 3 over the second best, and at most 1
    };

    [Theory]
    [MemberData(nameof(WorkedExample))]
    public void Each_formula_gives_the_worked_example(StyleFormula formula, double[] expected) =>
        Assert.All(Evidence(["a", "b", "", "c d"], [Math.Log10(4), -Math.Log10(64), Math.Log10(27)], formula).Weights(0.25), (weight, i) => Assert.Equal(expected[i], weight, 1e-10));

    // Two documents of 100,000 tokens in 10 sentences, with κ = 10 and 1/10 for each token. Q = 1.
    [Theory]
    [InlineData(StyleFormula.DocumentRatio, 200 / 101.0, 2 / 101.0)]
    [InlineData(StyleFormula.SentenceRatio, 200 / 101.0, 2 / 101.0)]
    [InlineData(StyleFormula.DocumentPosterior, 1, 1e-30)]
    [InlineData(StyleFormula.SentencePosterior, 1, 1e-30)]
    [InlineData(StyleFormula.DocumentPerSentence, 1, 1e-30)]
    [InlineData(StyleFormula.DocumentPerWord, 10 / 11.0, 1 / 11.0)]
    [InlineData(StyleFormula.SentencePerWord, 10 / 11.0, 1 / 11.0)]
    [InlineData(StyleFormula.DocumentSentenceRoot, 1, 1e-30)]
    [InlineData(StyleFormula.DocumentWordRoot, 1, 0.1)]
    [InlineData(StyleFormula.SentenceWordRoot, 1, 0.1)]
    public void Long_documents_neither_overflow_nor_underflow(StyleFormula formula, double like, double unlike)
    {
        string[] document = [.. Enumerable.Repeat(string.Join(" ", Enumerable.Repeat("a", 9999)), 10)];
        double[] weights = Evidence([.. document, "", .. document], [.. Enumerable.Range(0, 20).Select(i => i < 10 ? 1e4 : -1e4)], formula).Weights(0.5);
        Assert.All(weights, (weight, i) => Assert.Equal(1, weight / (i < 10 ? like : unlike), 1e-9));
    }

    // The likelihood (1 + 3p)(1 − p/2)² of κ = 4, 1/2, 1/2 is highest at p = 4/9.
    [Fact]
    public void The_estimated_prior_is_the_most_likely_one() => Assert.Equal(
        4 / 9.0, Evidence(["a", "b", "c"], [Math.Log10(4), -Math.Log10(2), -Math.Log10(2)], StyleFormula.SentencePerWord).EstimatePrior(0.9, new Job()), 1e-5);

    [Fact]
    public void Tagged_text_is_scored_by_its_own_tags_with_the_frequent_words_kept()
    {
        var background = Corpus.FromLines(["the/D cat/N sleeps/V", "so/R the/D dog/N", "a/D 1/2/N"]);
        var target = Corpus.FromLines(["so/R so/C the/D owl/N"]);
        SentenceList weighted = StyleWeighting.Weigh(background, target, new() { FrequentWords = 2, Formula = StyleFormula.SentencePerWord }, new Job()).Read(new Job());
        string[] own = ["the.D N V", "so.R the.D N", "D N"], other = ["so.R so.C the.D N"];
        var options = new EstimationOptions { Vocabulary = Vocabulary.Of(own.Concat(other).SelectMany(line => line.Split(' '))) };
        double[] above = Score(other), below = Score(own);
        Assert.Equal(["the cat sleeps", "so the dog", "a 1/2"], Enumerable.Range(0, 3).Select(weighted.Text));
        Assert.All(weighted.Weights!, (weight, i) => Assert.Equal(1 / (Math.Pow(10, (below[i] - above[i]) / (own[i].Split(' ').Length + 1)) + 1), weight, 1e-6));

        double[] Score(string[] lines) =>
            LmAdapt.Models.TextScorer.Sentences(Estimator.Estimate(Corpus.FromLines(lines), options, new Job()), Corpus.FromLines(own).Read(new Job()), new Job());
    }

    [Fact]
    public void Induced_classes_favour_the_target_s_style_whatever_the_threads()
    {
        string[] nouns = ["cat", "dog", "owl", "fox", "hen"];
        var target = Corpus.FromLines(nouns.Select(noun => $"so you see a {noun} right"));
        var background = Corpus.FromLines(nouns.SelectMany(noun => new[] { $"the {noun} was observed by the {noun}", $"so you see the {noun} right" }));
        double[] weights = Weights(1);
        Assert.True(weights.Where((_, i) => i % 2 == 1).Min() > weights.Where((_, i) => i % 2 == 0).Max());
        Assert.Equal(weights, Weights(4));

        double[] Weights(int threads) => StyleWeighting.Weigh(background, target, new() { ClassCount = 4, FrequentWords = 3 }, new Job { Threads = threads }).Read(new Job()).Weights!;
    }

    private static StyleEvidence Evidence(string[] lines, double[] log10Ratios, StyleFormula formula) => new(Corpus.FromLines(lines, Paragraphs).Read(new Job()), log10Ratios, formula);
}
