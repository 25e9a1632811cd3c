using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Estimation;

public class EstimatorTests
{
    public static TheoryData<Smoothing> Methods => [.. Enum.GetValues(typeof(Smoothing)).Cast<Smoothing>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Probabilities_follow_the_definitions(Smoothing smoothing)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            int order = 1 + (seed % 4);
            int[] minCount = seed >= 5 ? [1, 2] : [1];
            string[] lines = Toy.Lines(seed, sentences: 20 + (seed * 25), words: order == 4 ? 6 : 16);
            var slow = new SlowModel(lines, order, smoothing, minCount);
            BackoffModel model = Estimator.Estimate(Corpus.FromLines(lines), new() { Order = order, Smoothing = smoothing, MinCount = minCount }, new Job());
            foreach (string[] history in Toy.Histories(model))
            {
                foreach (string word in Toy.Words(model)) Assert.Equal(Math.Log10(slow.Probability(word, history)), model.GetLog10Probability(word, history), 5e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_model_sums_to_one(Smoothing smoothing)
    {
        for (int seed = 0; seed < 36; seed++)
        {
            int order = 1 + (seed % 4);
            var options = new EstimationOptions
            {
                Order = order,
                Smoothing = smoothing,
                MinCount = seed % 5 == 0 ? [2] : seed % 5 == 1 && order > 1 ? [1, 3] : [1],
                Vocabulary = seed % 3 == 0 ? null : Vocabulary.Of(["w0", "w1", "w3", "absent"], isClosed: seed % 3 == 1),
            };
            Toy.AssertSumsToOne(Estimator.Estimate(Toy.Text(seed, sentences: 1 + (seed * seed / 3), words: 6), options, new Job()));
        }
    }

    [Theory]
    [InlineData("red fox runs\nblue owl sleeps")]
    [InlineData("a b c\na b c\na b c\na b c\na b c")]
    [InlineData("a")]
    public void Tiny_texts_give_a_proper_model_and_one_warning(string text)
    {
        var warnings = new List<string>();
        Toy.AssertSumsToOne(Estimator.Estimate(Corpus.FromLines([text]), new(), new Job { OnWarning = warnings.Add }));
        Assert.Contains("discounts", Assert.Single(warnings));
    }

    [Fact]
    public void An_order_above_every_sentence_leaves_its_top_orders_empty()
    {
        BackoffModel model = Estimator.Estimate(Corpus.FromLines(["a b"]), new() { Order = 6 }, new Job());
        Assert.Equal([5, 3, 2, 1, 0, 0], model.NGramCount);
        Toy.AssertSumsToOne(model);
    }

    [Fact]
    public void Written_markers_count_once()
    {
        BackoffModel plain = Estimator.Estimate(Corpus.FromLines(["a <unk> b", "b a"]), new(), new Job());
        BackoffModel marked = Estimator.Estimate(Corpus.FromLines(["<s> a <UNK> b </s>", "", "<s> b a </s>"]), new(), new Job());
        Toy.AssertSameScores(plain, marked, 0);
        Assert.Equal([5, 7, 5], marked.NGramCount);
    }

    [Fact]
    public void A_closed_vocabulary_has_no_unknown_word()
    {
        BackoffModel model = Estimator.Estimate(Corpus.FromLines(["a x b", "a b"]), new() { Vocabulary = Vocabulary.Of(["a", "b"], isClosed: true) }, new Job());
        Assert.Equal(["<s>", "</s>", "a", "b"], model.Vocabulary.GetWords());
        Assert.Equal([4, 3, 2], model.NGramCount);
    }

    [Fact]
    public void Vocabularies_go_by_count_and_by_size()
    {
        Corpus text = Corpus.FromLines(["c c c b b a a z"]);
        Assert.Equal(["a", "b", "c"], VocabularySelection.Select(text, new() { MinCount = 2 }, new Job()).GetWords().Skip(3));
        Assert.Equal(["a", "c"], VocabularySelection.Select(text, new() { Size = 2 }, new Job()).GetWords().Skip(3));
    }

    [Fact]
    public void Falling_cut_offs_are_refused() =>
        Assert.Equal("InvalidMinCount", Assert.Throws<LmAdaptException>(() => Estimator.Estimate(Toy.Text(1), new() { MinCount = [1, 3, 2] }, new Job())).Id);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Merged_counts_of_shards_give_the_model_of_the_whole(Smoothing smoothing)
    {
        string[][] shards = [Toy.Lines(1), Toy.Lines(2, first: 5), Toy.Lines(3, sentences: 2)];
        var job = new Job();
        var counts = NGramCounts.Merge([.. shards.Select(lines => NGramCounts.Count(Corpus.FromLines(lines), 3, null, job))], job);
        EstimationOptions[] variants = [new(), new() { Order = 2 }, new() { MinCount = [4] }, new() { Vocabulary = Vocabulary.Of(["w0", "w5", "w99"]) }];
        foreach (EstimationOptions options in variants.Select(variant => variant with { Smoothing = smoothing }))
        {
            Toy.AssertSameScores(Estimator.Estimate(Corpus.FromLines(shards.SelectMany(lines => lines)), options, job), Estimator.Estimate(counts, options, job), 0);
        }
    }
}
