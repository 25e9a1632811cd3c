using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public class InterpolationTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_mixture_is_the_weighted_sum_and_its_static_form_is_exact_where_stored(int seed)
    {
        var job = new Job();
        LanguageModel[] parts = Parts(seed);
        double[] weights = [0.5, 0.2, 0.3];
        MixtureModel mixture = Interpolation.Mix(parts, weights, job);
        foreach (string[] history in Toy.Histories(mixture))
        {
            foreach (string word in Toy.Words(mixture))
            {
                Assert.Equal(parts.Select((part, k) => part.Vocabulary.Contains(word) ? weights[k] * part.Probability(word, history) : 0).Sum(), mixture.Probability(word, history), 1e-9);
            }
        }

        AssertStaticForm(mixture);
        Assert.Equal(parts.SelectMany(part => NGrams((BackoffModel)part)).Distinct().Count(), NGrams(mixture.ToBackoff(job)).Count());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Weights_by_history_sum_to_one_and_fit_their_text_better(int seed)
    {
        var job = new Job();
        Corpus text = Toy.Text(seed + 90, sentences: 150, words: 7);
        MixtureModel global = Interpolation.Tune(Parts(seed), text, false, job), byHistory = Interpolation.Tune(Parts(seed), text, true, job);
        AssertStaticForm(byHistory);
        AssertStaticForm(Interpolation.Mix([byHistory, Toy.Model(seed, 2, words: 3, first: 6)], null, job));
        Assert.True(Perplexity.Measure(byHistory, text, null, job).Perplexity < Perplexity.Measure(global, text, null, job).Perplexity);
    }

    [Fact]
    public void EM_finds_the_best_weight_of_a_grid()
    {
        var job = new Job();
        LanguageModel[] parts = [Toy.Model(1, 3), Toy.Model(2, 2, first: 2)];
        Corpus text = Corpus.FromLines([.. Toy.Lines(3), .. Toy.Lines(4, sentences: 25, first: 2)]);
        double best = Enumerable.Range(1, 99).Select(step => step / 100.0)
            .OrderBy(weight => Perplexity.Measure(Interpolation.Mix(parts, [weight, 1 - weight], job), text, null, job).Perplexity).First();
        Assert.Equal(best, Interpolation.Tune(parts, text, false, job).Weight[0], 0.01);
    }

    [Theory]
    [InlineData(0.5, 0.6)]
    [InlineData(1.5, -0.5)]
    [InlineData(double.NaN, 1.0)]
    [InlineData(1.0)]
    public void Bad_weights_are_refused(params double[] weights) =>
        Assert.Equal("InvalidWeights", Assert.Throws<LmAdaptException>(() => Interpolation.Mix([Toy.Model(1), Toy.Model(2)], weights, new Job())).Id);

    // Different orders, vocabularies and methods; one with gaps, and one with n-grams of <unk> or without that word.
    private static LanguageModel[] Parts(int seed) =>
    [
        seed % 4 == 0 ? Toy.WithGaps(seed) : Toy.Model(seed, 1 + (seed % 3), (Smoothing)(seed % 5), words: 5),
        Toy.Model(seed + 20, 2, sentences: 10, words: 4, first: 3),
        Estimator.Estimate(Toy.Text(seed + 40, words: 6), new() { Vocabulary = Vocabulary.Of(["w0", "w2", "w5"], isClosed: seed % 3 == 2) }, new Job()),
    ];

    private static IEnumerable<string> NGrams(BackoffModel model) =>
        Enumerable.Range(1, (int)model.Trie.NodeCount - 1).Select(node => string.Join(" ", model.Trie.NGram(node).Select(word => model.Vocabulary[word])));

    private static void AssertStaticForm(MixtureModel mixture)
    {
        BackoffModel merged = mixture.ToBackoff(new Job());
        Toy.AssertSumsToOne(mixture);
        Toy.AssertSumsToOne(merged);
        foreach (string[] ngram in NGrams(merged).Select(ngram => ngram.Split(' ')))
        {
            string[] history = [.. ngram.Take(ngram.Length - 1)];
            Assert.Equal(mixture.Probability(ngram[^1], history), merged.Probability(ngram[^1], history), 2e-6);
        }
    }
}
