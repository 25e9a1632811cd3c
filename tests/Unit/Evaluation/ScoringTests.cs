using LmAdapt.Adaptation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Evaluation;

public class ScoringTests
{
    [Fact]
    public void Batches_score_as_single_look_ups_do()
    {
        var job = new Job();
        BackoffModel large = Toy.Model(1, 5, sentences: 3000, words: 300);
        string[] lines = [.. Toy.Lines(2, sentences: 500, words: 320), string.Join(" ", Toy.Lines(3, sentences: 400, words: 6))];
        foreach (LanguageModel model in (LanguageModel[])[large, Toy.Model(1, 1), Toy.WithGaps(1), Interpolation.Tune([large, Toy.Model(4, 2, first: 295)], Toy.Text(5), true, job)])
        {
            IEnumerable<double> expected = lines.Select(line => $"<s> {line} </s>".Split(' '))
                .SelectMany(tokens => tokens.Skip(1).Select((word, i) => model.GetLog10Probability(word, [.. tokens.Take(i + 1).Skip(i - 4)])));
            Assert.Equal(expected, TextScorer.Tokens(model, Corpus.FromLines(lines).Read(job), job), (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Fact]
    public void A_word_outside_the_given_vocabulary_is_unscored_but_stays_in_the_history()
    {
        BackoffModel model = Toy.Model(1);
        PerplexityResult result = Perplexity.Measure(model, Corpus.FromLines(["w0 w3 w1 never"]), Vocabulary.Of(["w0", "w1"]), new Job());
        double known = model.GetLog10Probability("w0", "<s>") + model.GetLog10Probability("w1", "w0", "w3") + model.GetLog10Probability("</s>", "w1", "<unk>");
        double unknown = model.GetLog10Probability("w3", "<s>", "w0") + model.GetLog10Probability("<unk>", "w3", "w1");
        Assert.Equal((1, 4, 2), (result.Sentences, result.Words, result.Oov));
        Assert.Equal(Math.Pow(10, -known / 3), result.Perplexity, 1e-9);
        Assert.Equal(Math.Pow(10, -(known + unknown) / 5), result.PerplexityWithOov, 1e-9);
    }

    [Fact]
    public void Sampled_words_come_as_often_as_the_model_says()
    {
        var job = new Job();
        BackoffModel model = Toy.WithGaps(2);
        using var sampler = new SentenceSampler(model, job);
        SentenceList sample = sampler.Sample(0, 40_000, 1000, seed: 1);
        string[] next = [.. Enumerable.Range(0, sample.Count).Select(i => $"{sample.Text(i)} </s>".Split(' ')).Where(words => words[0] == "w0").Select(words => words[1])];
        foreach (string word in Toy.Words(model))
        {
            double p = model.Probability(word, "<s>", "w0");
            Assert.Equal(p, next.Count(other => other == word) / (double)next.Length, 4 * Math.Sqrt(p / next.Length));
        }

        Assert.Equal(sample.Text(39_999), sampler.Sample(39_999, 1, 1000, seed: 1).Text(0));
    }
}
