using LmAdapt.Adaptation;
using LmAdapt.Counting;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

/// <summary>The merges whose weights are not fixed, against their formulas worked out one look-up at a time.</summary>
public sealed class MergeMethodTests
{
    private static readonly Job Job = new();
    private static readonly double[] Weights = [0.7, 0.3];

    public static TheoryData<MergeMethod> Methods => [MergeMethod.Bayes, MergeMethod.CountMerge, MergeMethod.LogLinear];

    [Theory]
    [MemberData(nameof(Methods))]
    public void AMergeSumsToOneWhateverTheOrdersAndVocabularies(MergeMethod method)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            LanguageModel[] models = [Toy.Model(seed, seed + 1, words: 5), Toy.Model(seed + 9, 3, words: 5, first: 2), Toy.Model(seed, 2, words: 3)];
            Toy.AssertSumsToOne(MergeMethods.Merge(method, models, new(), Job));
        }

        Toy.AssertSumsToOne(MergeMethods.Merge(method, [Toy.WithGaps(1), Toy.Model(2, 2, words: 4)], new(TuneOn: Toy.Text(3, words: 5)), Job));
    }

    [Fact]
    public void BayesWeighsEachModelByItsProbabilityOfTheHistory()
    {
        BackoffModel[] models = TwoModels();
        AssertMixture(models, Merge(MergeMethod.Bayes, models, new(Weights)), (k, history) => history
            .Select((word, at) => models[k].Probability(word == "<s>" ? "</s>" : word, [.. history.Take(at)]))
            .Aggregate(1.0, (product, probability) => product * probability));
    }

    [Fact]
    public void CountMergeWeighsEachModelByTheHistoriesOfItsText()
    {
        BackoffModel[] models = TwoModels();
        string[][] texts = [Toy.Lines(1, words: 6), Toy.Lines(2, 25, 6, 2)];
        NGramCounts[] counts = [.. texts.Select(text => NGramCounts.Count(Corpus.FromLines(text), 3, null, Job))];
        AssertMixture(models, Merge(MergeMethod.CountMerge, models, new(Weights, Counts: counts)), (k, history) => texts[k].Sum(line =>
        {
            string[] words = ["<s>", .. line.Split(' ')];
            return history.Length == 0 ? words.Length : Enumerable.Range(0, words.Length).Count(at => words.Skip(at).Take(history.Length).SequenceEqual(history));
        }));
    }

    [Fact]
    public void WithoutCountsAHistoryThatOneModelStoresFollowsThatModel()
    {
        BackoffModel[] models = TwoModels();
        BackoffModel merged = Merge(MergeMethod.CountMerge, models, new(Weights));
        string[][] own = [.. StoredNGrams(models[0]).Where(ngram => ngram.Length > 1 && ngram[^2] == "w0")];
        Assert.NotEmpty(own);
        foreach (string[] ngram in own) Assert.Equal(Stored(models[0], ngram), Stored(merged, ngram), 1e-6);
    }

    [Fact]
    public void LogLinearIsTheNormalisedProductAfterEveryHistory()
    {
        double[] weights = [0.8, 0.45];
        foreach (BackoffModel[] models in new[] { TwoModels(), [Toy.WithGaps(2), Toy.Model(5, 2, words: 4, first: 2)] })
        {
            BackoffModel merged = Merge(MergeMethod.LogLinear, models, new(weights));
            string[] words = Toy.Words(merged);
            foreach (string[] history in Toy.Histories(merged))
            {
                double[] products = [.. words.Select(word => Product(word, history))];
                for (int i = 0; i < words.Length; i++) Assert.Equal(products[i] / products.Sum(), merged.Probability(words[i], history), 2e-6);
            }

            double Product(string word, string[] history) =>
                Math.Pow(models[0].Probability(word, history), weights[0]) * Math.Pow(models[1].Probability(word, history), weights[1]);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void NoWeightsOnAGridBeatTheTunedOnes(MergeMethod method)
    {
        BackoffModel[] models = TwoModels();
        var heldOut = Corpus.FromLines([.. Toy.Lines(7, 40, 6), .. Toy.Lines(8, 20, 6, 2)]);
        double tuned = PerplexityOf(new(TuneOn: heldOut));
        double[] steps = [.. Enumerable.Range(1, 9).Select(step => step / 10.0)];
        IEnumerable<double[]> grid = method == MergeMethod.LogLinear
            ? steps.SelectMany(first => steps.Select(second => new[] { first, second }))
            : steps.Select(first => new[] { first, 1 - first });
        Assert.InRange(tuned, 1, grid.Min(weights => PerplexityOf(new(weights))) + 1e-5);

        double PerplexityOf(MergeRequest request) => Perplexity.Measure(Merge(method, models, request), heldOut, null, Job).Perplexity;
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void OneModelMergesToItself(MergeMethod method)
    {
        BackoffModel model = Toy.Model(1, words: 5);
        Toy.AssertSameScores(model, Merge(method, [model], new()), 1e-5);
        Toy.AssertSumsToOne(Merge(method, [model], new(TuneOn: Toy.Text(2, words: 5))));
    }

    [Fact]
    public void OptionsThatAMethodCannotUseAreRefused()
    {
        BackoffModel[] models = TwoModels();
        NGramCounts unigrams = NGramCounts.Count(Toy.Text(1), 1, null, Job);
        Assert.Equal("ConflictingOptions", ErrorOf(MergeMethod.Bayes, new(TuneOn: Toy.Text(1), HistoryDependent: true)));
        Assert.Equal("ConflictingOptions", ErrorOf(MergeMethod.Linear, new(Counts: [unigrams, unigrams])));
        Assert.Equal("CountsMismatch", ErrorOf(MergeMethod.CountMerge, new(Counts: [unigrams])));
        Assert.Equal("OrderMismatch", ErrorOf(MergeMethod.CountMerge, new(Counts: [unigrams, unigrams])));
        Assert.Equal("InvalidWeights", ErrorOf(MergeMethod.LogLinear, new([1, -0.5])));

        string ErrorOf(MergeMethod method, MergeRequest request) => Assert.Throws<LmAdaptException>(() => Merge(method, models, request)).Id;
    }

    private static BackoffModel[] TwoModels() => [Toy.Model(1, words: 6), Toy.Model(2, sentences: 25, words: 6, first: 2)];

    private static BackoffModel Merge(MergeMethod method, BackoffModel[] models, MergeRequest request) =>
        (BackoffModel)MergeMethods.Merge(method, models, request, Job);

    private static IEnumerable<string[]> StoredNGrams(BackoffModel model) => Enumerable.Range(1, (int)model.Trie.NodeCount - 1)
        .Select(node => model.Trie.NGram(node).Select(model.Vocabulary.GetWord).ToArray())
        .Where(ngram => ngram[^1] != "<s>");

    private static double Stored(LanguageModel model, string[] ngram) =>
        model.Vocabulary.Contains(ngram[^1]) ? model.Probability(ngram[^1], [.. ngram.Take(ngram.Length - 1)]) : 0;

    private static void AssertMixture(BackoffModel[] models, BackoffModel merged, Func<int, string[], double> evidence)
    {
        foreach (string[] ngram in models.SelectMany(StoredNGrams))
        {
            double[] shares = [.. Weights.Select((weight, k) => weight * evidence(k, [.. ngram.Take(ngram.Length - 1)]))];
            double expected = shares.Select((share, k) => share * Stored(models[k], ngram)).Sum() / shares.Sum();
            Assert.Equal(expected, Stored(merged, ngram), 2e-6);
        }
    }
}
