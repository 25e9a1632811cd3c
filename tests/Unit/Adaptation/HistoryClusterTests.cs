using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

/// <summary>Niesler and Willett's rule: histories are merged from the rarest up until a cluster has ten events.</summary>
public sealed class HistoryClusterTests
{
    // Word i is a history counts[i] times. Equal letters share their weights; the last word is not in the text.
    [Theory]
    [InlineData(new[] { 2, 3, 4, 5, 6, 10, 30 }, "aaaabbca")]
    [InlineData(new[] { 10, 10, 11 }, "abca")]
    [InlineData(new[] { 4, 4, 4, 4, 12 }, "aaaaba")]
    public void RareHistoriesShareTheirWeights(int[] counts, string clusters)
    {
        IEnumerable<string> lines = counts.SelectMany((count, word) => Enumerable.Repeat($"w{word}", count));
        LanguageModel[] parts = [Toy.Model(1, 2, sentences: 200, words: 8), Toy.Model(2, 2, sentences: 200, words: 8)];
        MixtureModel mixture = Interpolation.Tune(parts, Corpus.FromLines(lines), historyDependent: true, new Job());
        double[][] weights = [.. clusters.Select((_, word) => mixture.Weights.After([mixture.Vocabulary.GetId($"w{word}")]))];
        List<double[]> distinct = [.. weights.Distinct()];
        Assert.Equal(clusters, string.Concat(weights.Select(set => (char)('a' + distinct.IndexOf(set)))));
    }
}
