using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Tests.Style;

public class ClassModelTests
{
    private static readonly string[] Sentences = SkewedText.Sentences(seed: 5, count: 150), Unseen = ["w1 strange w2 w119", "w77 w3"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_single_move_raises_the_likelihood_recomputed_from_the_text(bool weighted)
    {
        double[] weights = [.. Sentences.Select((_, i) => weighted ? (1 + (i % 7)) / 8.0 : 1)];
        ClassModel model = ClassEstimator.Estimate(GivenWeights.Apply(Corpus.FromLines(Sentences), weights, new Job()), new() { ClassCount = 4, Iterations = 100 }, new Job());
        var classOf = model.Vocabulary.GetWords().ToDictionary(word => word, word => word == "<s>" ? -1 : word == "</s>" ? -2 : model.GetClass(word));
        var pairs = Sentences.Select(sentence => $"<s> {sentence} </s>".Split(' ')).SelectMany((tokens, s) => tokens.Skip(1).Select((word, i) => (First: tokens[i], Second: word, Weight: weights[s]))).ToList();
        double reached = Likelihood();
        foreach (string word in Enumerable.Range(1, 4).SelectMany(model.GetWords))
        {
            for (classOf[word] = 1; classOf[word] <= 4; classOf[word]++) Assert.True(Likelihood() <= reached + 1e-6, $"{word} belongs in class {classOf[word]}");
            classOf[word] = model.GetClass(word);
        }

        // Σ ln p(class | previous class) · p(word | class), without the words' own counts, which no move changes.
        double Likelihood() => Sum(pair => (classOf[pair.First] * 100) + classOf[pair.Second]) - Sum(pair => classOf[pair.First]) - Sum(pair => classOf[pair.Second]);

        double Sum(Func<(string First, string Second, double Weight), int> key) => pairs.GroupBy(key).Select(group => group.Sum(pair => pair.Weight)).Sum(n => n * Math.Log(n));
    }

    [Fact]
    public void Planted_classes_are_found_and_score_as_the_product_of_their_two_parts()
    {
        string[] lines = [.. from a in "the a the".Split(' ') from b in "cat dog owl".Split(' ') from c in "runs sleeps".Split(' ') select $"{a} {b} {c}"];
        ClassModel model = Estimate(lines, new() { ClassCount = 3, Order = 2, Smoothing = Smoothing.WittenBell });
        Assert.Equal(["cat dog owl", "runs sleeps", "the a"], Enumerable.Range(1, 3).Select(c => string.Join(" ", model.GetWords(c))).OrderBy(words => words, StringComparer.Ordinal));
        // Witten-Bell over 18 sentences of 4 tokens: four classes seen, and that of the unknown word.
        double unigram = (18 + (4 / 5.0)) / (72 + 4);
        Assert.Equal(Math.Log10((18 + unigram) / 19 * 12 / 18), model.GetLog10Probability("the", "<s>"), 1e-6);
    }

    [Theory]
    [InlineData(1, 3, null)]
    [InlineData(2, 1, null)]
    [InlineData(3, 3, false)]
    [InlineData(3, 3, true)]
    [InlineData(4, 1000, null)]
    public void The_model_and_its_back_off_form_sum_to_1(int order, int minCount, bool? closed)
    {
        Vocabulary? vocabulary = closed is null ? null : Vocabulary.Of(["w1", "w2", "w3", "w4", "w9", "absent"], closed.Value);
        ClassModel model = Estimate(Sentences, new() { ClassCount = 8, Order = order, MinCount = minCount, Vocabulary = vocabulary });
        SkewedText.AssertProper(model, Sentences.Take(3).Concat(Unseen));
        SkewedText.AssertProper(model.ToBackoff(new Job()), Sentences.Take(3).Concat(Unseen));
    }

    [Fact]
    public void A_closed_vocabulary_without_rare_words_and_a_one_word_text_sum_to_1()
    {
        SkewedText.AssertProper(Estimate(["a b a b a b"], new() { Vocabulary = Vocabulary.Of(["a", "b"], isClosed: true) }), ["a z b"]);
        SkewedText.AssertProper(Estimate(["a"], new()), ["a z"]);
    }

    [Fact]
    public void The_back_off_form_is_exact_at_the_n_grams_of_the_given_model()
    {
        var other = Corpus.FromLines(SkewedText.Sentences(seed: 6, count: 40));
        BackoffModel given = Estimator.Estimate(other, new(), new Job());
        ClassModel model = Estimate(Sentences, new() { ClassCount = 8, NGramsOf = given });
        BackoffModel exported = model.ToBackoff(new Job());
        Assert.Equal(given.Trie.NodeCount, exported.Trie.NodeCount);
        double[] exact = TextScorer.Tokens(model, other.Read(new Job()), new Job());
        Assert.All(TextScorer.Tokens(exported, other.Read(new Job()), new Job()), (score, i) => Assert.Equal(exact[i], score, 1e-5));
    }

    private static ClassModel Estimate(string[] lines, ClassOptions options) => ClassEstimator.Estimate(Corpus.FromLines(lines), options, new Job());
}
