using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Evaluation;

/// <summary>Figures that would mislead come with a warning, and with the figure that does not.</summary>
public sealed class ComparisonTests
{
    private readonly List<string> warnings = [];
    private readonly Job job;

    public ComparisonTests() => job = new() { OnWarning = warnings.Add };

    [Theory]
    [InlineData(ScoreUnit.Corpus)]
    [InlineData(ScoreUnit.Sentence)]
    public void Shared_perplexity_is_over_the_tokens_that_all_models_know(ScoreUnit unit)
    {
        BackoffModel[] models = [Toy.Model(1), Toy.Model(2, first: 3), Toy.Model(3, words: 20)];
        string[] lines = Toy.Lines(4, sentences: 20, words: 16);
        IReadOnlyList<PerplexityResult> results = Compare(unit, lines, models);

        string[][] parts = unit == ScoreUnit.Corpus ? [lines] : [.. lines.Select(line => (string[])[line])];
        double[] own = [.. models.SelectMany(model => parts.Select(part => ByHand(model, part, [model])))];
        double[] shared = [.. models.SelectMany(model => parts.Select(part => ByHand(model, part, models)))];
        Assert.Equal(own, results.Select(result => result.Perplexity), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(shared, results.Select(result => result.SharedPerplexity), (a, b) => Math.Abs(a - b) < 1e-9);
        string name = models[0].Name;
        Assert.Equal([name, $"{name} (2)", $"{name} (3)"], results.Select(result => result.Model).Distinct());
        Assert.Contains("SharedPerplexity", Assert.Single(warnings));
    }

    [Fact]
    public void Models_that_know_the_same_words_of_the_text_get_no_warning()
    {
        string[] lines = ["w0 w1 zebra w3"];
        Assert.All(Compare(ScoreUnit.Corpus, lines, Toy.Model(1), Toy.Model(2, words: 30)), result => Assert.Equal(result.Perplexity, result.SharedPerplexity));
        PerplexityResult alone = Assert.Single(Compare(ScoreUnit.Corpus, lines, Toy.Model(1)));
        Assert.Equal(alone.Perplexity, alone.SharedPerplexity);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("samples/background/moon.txt", true)]
    [InlineData("samples/talks/reference/tides.txt", true)]
    [InlineData("samples/talks/reference/bees.txt", false)]
    [InlineData("samples/pool/food.txt", false)]
    public void Text_that_went_into_a_model_is_noticed(string text, bool isSeen)
    {
        LanguageModel[] parts = [Estimate("samples/background"), Estimate("samples/talks/reference/tides.txt")];
        SeenText.Warn(
            Interpolation.Mix(parts, [0.9, 0.1], job).ToBackoff(job), Corpus.FromFiles([Outside.Checkout(text)]).Read(job), job);
        Assert.Equal(isSeen ? 1 : 0, warnings.Count);

        static BackoffModel Estimate(string path) =>
            Estimator.Estimate(Corpus.FromFiles([Outside.Checkout(path)]), new(), new Job());
    }

    [Fact]
    public void New_text_is_not_called_seen_where_a_model_has_every_trigram()
    {
        SeenText.Warn(Toy.Model(1, sentences: 20_000, words: 6), Toy.Text(2, sentences: 300, words: 6).Read(job), job);
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_mixture_is_checked_itself_and_not_its_back_off_form()
    {
        BackoffModel[] parts = [Toy.Model(1), Toy.Model(2, first: 3)];
        var vocabulary = Vocabulary.Union([parts[0].Vocabulary, parts[1].Vocabulary]);
        Assert.True(NormalizationReport.Of(new MixtureModel(parts, vocabulary, new([[0.6, 0.4]])), job).IsNormalized);

        var leaking = new MixtureModel(parts, vocabulary, new([[0.6, 0.3]]));
        Assert.True(NormalizationReport.Of(leaking.ToBackoff(job), job).IsNormalized);
        NormalizationReport report = NormalizationReport.Of(leaking, job);
        Assert.False(report.IsNormalized);
        Assert.Equal(0.1, report.MaxDeviation, 1e-5);
    }

    private static double ByHand(LanguageModel model, string[] lines, LanguageModel[] mustKnow)
    {
        var scores = new List<double>();
        foreach (string[] words in lines.Select(line => $"<s> {line} </s>".Split(' ')))
        {
            scores.AddRange(Enumerable.Range(1, words.Length - 1)
                .Where(i => mustKnow.All(other => other.Vocabulary.Contains(words[i])))
                .Select(i => model.GetLog10Probability(words[i], [.. words.Take(i)])));
        }

        return Math.Pow(10, -scores.Average());
    }

    private IReadOnlyList<PerplexityResult> Compare(ScoreUnit unit, string[] lines, params LanguageModel[] models)
    {
        var comparison = new PerplexityComparison(unit, Corpus.FromLines(lines), null);
        foreach (LanguageModel model in models) comparison.Add(model, job);
        return comparison.Finish(job);
    }
}
