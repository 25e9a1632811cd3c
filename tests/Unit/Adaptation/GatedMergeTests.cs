using LmAdapt.Adaptation;
using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

/// <summary>The one walk that rescales, mixes and solves, against sums over the whole vocabulary at each history.</summary>
public sealed class GatedMergeTests
{
    private readonly Job job = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void ModelsOfOtherOrdersAndWordsAreMixedExactly(int order) =>
        AssertExact(order, Toy.Model(1, order, words: 5), Toy.Model(2, Math.Min(order, 2), words: 5, first: 1), Toy.Model(3, order, words: 3));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void PrunedModelsAreMixedExactly(int seed) => AssertExact(seed, Toy.WithGaps(seed), Toy.Model(seed, sentences: 4, words: 7));

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void AModelReadsANewWordInAHistoryAsUnknown(int order)
    {
        var options = new EstimationOptions { Order = order, Vocabulary = Vocabulary.Of(["w0", "w2", "w3"]) };
        BackoffModel limited = Estimator.Estimate(Toy.Text(1, words: 6), options, job);
        Assert.NotEqual(limited.Probability("w3"), limited.Probability("w3", "w1"), 1e-3);
        AssertExact(order, limited, Toy.Model(2, sentences: 10, words: 6));
    }

    // More histories end in one word than a batch holds, and some have more words than a batch has rows.
    [Fact]
    public void ThreadsChangeNoBitOfALargerModel()
    {
        BackoffModel[] models = [Toy.Model(1, sentences: 6000, words: 900), Toy.Model(2, sentences: 500, words: 900, first: 50)];
        Vocabulary words = Vocabulary.Union([.. models.Select(model => model.Vocabulary)]);
        var random = new SeededRandom(1);
        RescaledModel[] parts = [.. models.Select(model => Rescale(model, random))];
        var gate = new Gate(new double[parts.Length * Gate.Width]);

        BackoffModel merged = GatedMerge.Merge(parts, gate, words, "", new() { Threads = 1 });
        BackoffModel again = GatedMerge.Merge(parts, gate, words, "", new() { Threads = 4 });
        BackoffModel expected = Interpolation.Mix([.. parts.Select(part => part.ToBackoff(job))], null, job).ToBackoff(job);

        Assert.Equal(expected.NGramCount, merged.NGramCount);
        for (long node = 1; node < merged.Trie.NodeCount; node++)
        {
            Assert.Equal(merged.Probabilities[node], again.Probabilities[node]);
            Assert.Equal(expected.Probabilities[node], merged.Probabilities[node], 1e-5);
            if (node < merged.Trie.HistoryCount) Assert.Equal(expected.Backoffs[node], merged.Backoffs[node], 1e-4);
        }
    }

    [Fact]
    public void AWordWhoseFactorIsZeroLeavesWithItsNGrams()
    {
        BackoffModel model = Toy.Model(1, words: 6);
        double[] factors = Rescaling.Neutral(model.Vocabulary);
        factors[model.Vocabulary.IdOf("w3")] = 0;
        Vocabulary others = model.Vocabulary.Where(word => model.Vocabulary[word] != "w3");

        BackoffModel merged = GatedMerge.Merge([new RescaledModel(model, factors, job)], new(new double[Gate.Width]), others, "", job);

        Toy.AssertSameScores(WordEditing.Restrict(model, others, job), merged, 1e-5);
    }

    private static double[] Target(Vocabulary words, SeededRandom random) =>
        [.. Rescaling.Neutral(words).Select(factor => factor * (0.1 + (3 * random.NextDouble())))];

    private static double Probability(LanguageModel part, string word, string[] history)
    {
        if (part is not RescaledModel model) return part.Probability(word, history);
        if (word != "<unk>" && !model.Vocabulary.Contains(word)) return 0;
        return Scaled(word) / Toy.Words(model).Sum(Scaled);

        double Scaled(string next) => model.Factors[model.Vocabulary.IdOf(next)] * model.Source.Probability(next, history);
    }

    // Only what the model stores of the history itself counts, and so nothing up to a word that it lacks.
    private static double Odds(LanguageModel part, double[] parameters, string[] history)
    {
        double[] features = [1, .. new double[Gate.Width - 1]];
        IEnumerable<string> known = Enumerable.Reverse(history).TakeWhile(word => word == "<unk>" || part.Vocabulary.Contains(word)).Reverse();
        if (part is RescaledModel model) Gate.AddFeatures(model, [.. known.Select(model.Vocabulary.IdOf)], features);
        return Math.Pow(10, features.Zip(parameters, (feature, parameter) => feature * parameter).Sum());
    }

    private RescaledModel Rescale(BackoffModel model, SeededRandom random) => new(model, Target(model.Vocabulary, random), job);

    private ClassModel Classes(Vocabulary words, int order, SeededRandom random)
    {
        SentenceList text = Toy.Text(9, words: 5).Read(job);
        WordClasses classes = ClassEstimator.Learn(text, null, new() { ClassCount = 3, Order = Math.Min(order, 3) }, job);
        return classes.ToModel("classes", Target(words, random), NGramCounter.Count(text, 1, words, job).Trie);
    }

    private void AssertExact(int seed, params BackoffModel[] models)
    {
        var random = new SeededRandom(seed);
        Vocabulary words = Vocabulary.Union([.. models.Select(model => model.Vocabulary)]);
        List<LanguageModel> parts = [.. models.Select(model => Rescale(model, random))];
        if (models[0].Order > 1) parts.Add(Classes(words, models[0].Order, random));
        double[][] theta = [.. parts.Select(_ => Enumerable.Range(0, Gate.Width).Select(_ => random.NextDouble() - 0.5).ToArray())];

        BackoffModel merged = GatedMerge.Merge(parts, new([.. theta.SelectMany(own => own)]), words, "", job);

        for (long node = 1; node < merged.Trie.NodeCount; node++)
        {
            string[] ngram = [.. merged.Trie.NGram(node).Select(id => words[id])];
            string[] history = [.. ngram.Take(ngram.Length - 1)];
            if (ngram[^1] == "<s>") continue;
            double[] odds = [.. parts.Select((part, k) => Odds(part, theta[k], history))];
            double mixed = parts.Select((part, k) => odds[k] * Probability(part, ngram[^1], history)).Sum() / odds.Sum();
            Assert.Equal(mixed, merged.Probability(ngram[^1], history), 1e-5);
        }

        Toy.AssertSumsToOne(merged);
    }
}
