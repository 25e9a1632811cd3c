using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class WordEditingTests
{
    private readonly Job job = new();

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void NewWordsTakeTheirShareFromTheUnigrams(int order, bool isClosed)
    {
        Corpus text = Toy.Text(order);
        BackoffModel model = Estimator.Estimate(text, new() { Order = order, Vocabulary = VocabularySelection.Select(text, new() { Closed = isClosed }, job) }, job);
        BackoffModel wider = WordEditing.Add(model, Vocabulary.Of(["aardvark", "w1", "w10x"]), 0.01, job);
        Assert.Equal((model.Vocabulary.Count + 2, isClosed), (wider.Vocabulary.Count, wider.Vocabulary.IsClosed));
        Assert.Equal(0.01, wider.Probability("aardvark"), 1e-6);
        Assert.Equal(0.98 * model.Probability("w1"), wider.Probability("w1"), 1e-6);
        if (order > 1) Assert.Equal(model.Probability("w3", "w0"), wider.Probability("w3", "w0"), 1e-6);
        Toy.AssertSumsToOne(wider);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void ARestrictedModelIsTheOldOneGivenThatItSaysAListedWord(int order)
    {
        BackoffModel model = Toy.Model(order, order), narrow = WordEditing.Restrict(model, Vocabulary.Of(["w0", "w2", "w3", "w10", "other"]), job);
        Assert.Equal(["<unk>", "</s>", "w0", "w10", "w2", "w3"], Toy.Words(narrow));
        foreach (string[] history in Toy.Histories(narrow))
        {
            double total = Toy.Words(narrow).Sum(word => model.Probability(word, history));
            Assert.All(Toy.Words(narrow), word => Assert.Equal(model.Probability(word, history) / total, narrow.Probability(word, history), 1e-5));
        }
    }
}
