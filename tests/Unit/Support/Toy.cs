using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Support;

/// <summary>Small random corpora and models, and the check that every model must pass.</summary>
internal static class Toy
{
    /// <summary>Sentences over the words w(first) onwards, with skewed frequencies and some dependence on the word before.</summary>
    public static string[] Lines(int seed, int sentences = 60, int words = 12, int first = 0)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, sentences).Select(_ =>
        {
            int word = 0;
            return string.Join(" ", Enumerable.Range(0, 1 + random.Next(8)).Select(_ =>
                "w" + (first + (word = random.Next(3) == 0 ? ((word * 7) + 3) % words : (int)(words * Math.Pow(random.NextDouble(), 2.5))))));
        })];
    }

    public static Corpus Text(int seed, int sentences = 60, int words = 12, int first = 0) => Corpus.FromLines(Lines(seed, sentences, words, first));

    public static BackoffModel Model(int seed, int order = 3, Smoothing smoothing = default, int sentences = 60, int words = 12, int first = 0) =>
        Estimator.Estimate(Text(seed, sentences, words, first), new() { Order = order, Smoothing = smoothing }, new Job());

    /// <summary>Every history, stored or not, of each length below the order. It grows as the vocabulary to that power.</summary>
    public static IEnumerable<string[]> Histories(LanguageModel model)
    {
        string[] words = [.. model.Vocabulary.GetWords().Where(word => word is not ("<s>" or "</s>"))];
        IEnumerable<string[]> inner = [[]], all = inner;
        for (int length = 1; length < model.Order; length++)
        {
            string[][] shorter = [.. inner];
            inner = shorter.SelectMany(history => words.Select(word => (string[])[.. history, word]));
            all = all.Concat(inner).Concat(shorter.Select(history => (string[])["<s>", .. history]));
        }

        return all;
    }

    /// <summary>The words that a model predicts.</summary>
    public static string[] Words(LanguageModel model) => [.. model.Vocabulary.GetWords().Where(word => word != "<s>")];

    public static double Probability(this LanguageModel model, string word, params string[] history) => Math.Pow(10, model.GetLog10Probability(word, history));

    public static void AssertSameScores(LanguageModel expected, LanguageModel actual, double tolerance)
    {
        Assert.Equal(expected.Vocabulary.GetWords(), actual.Vocabulary.GetWords());
        string[] words = Words(expected);
        foreach (string[] history in Histories(expected))
        {
            foreach (string word in words) Assert.Equal(expected.GetLog10Probability(word, history), actual.GetLog10Probability(word, history), tolerance);
        }
    }

    /// <summary>A normalised model that lacks many suffixes of its n-grams, as pruned models do.</summary>
    public static BackoffModel WithGaps(int seed)
    {
        var job = new Job();
        BackoffModel full = Model(seed, order: 4, words: 5);
        using NativeArray<bool> keep = job.Allocate<bool>(full.Trie.NodeCount);
        var random = new SeededRandom(seed);
        for (long node = 0; node < keep.Length; node++) keep[node] = random.Next(3) > 0;
        NGramTrie trie = full.Trie.Filter(keep, full.Vocabulary, job, out IntegerArray origins);
        return BackoffSolver.Solve("gaps", trie, full.Probabilities.Copy(keep.Length, job).Gather(origins, trie.NodeCount, job), job);
    }

    /// <summary>Adds up every word's probability after every history, one look-up at a time.</summary>
    public static void AssertSumsToOne(LanguageModel model)
    {
        int[] words = [.. Words(model).Select(model.Vocabulary.IdOf)];
        foreach (string[] history in Histories(model))
        {
            int[] ids = [.. history.Select(model.Vocabulary.IdOf)];
            double sum = words.Sum(word => Math.Pow(10, model.Log10Probability(ids, word)));
            Assert.True(Math.Abs(sum - 1) < 1e-5, $"{model.Name} sums to {sum} after '{string.Join(" ", history)}'.");
        }
    }
}
