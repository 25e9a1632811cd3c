using LmAdapt.Adaptation;
using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class PruningTests
{
    private readonly Job job = new();

    [Theory]
    [InlineData(1, 2, Smoothing.ModifiedKneserNey)]
    [InlineData(2, 3, Smoothing.ModifiedKneserNey)]
    [InlineData(3, 3, Smoothing.WittenBell)]
    [InlineData(4, 4, Smoothing.AbsoluteDiscounting)]
    public void EachLossIsTheRelativeEntropySummedWordByWord(int seed, int order, Smoothing smoothing)
    {
        BackoffModel model = Toy.Model(seed, order, smoothing, words: order > 3 ? 4 : 7);
        Dictionary<string, double> shares = HistoryShares(model);
        using NativeArray<double> states = StationaryDistribution.OfStates(model, job);
        using NativeArray<float> losses = Pruning.Losses(model, states, job);
        for (long node = model.Trie.LevelStart(2); node < model.Trie.NodeCount; node++)
        {
            double expected = BruteForceLoss(model, shares, node);
            Assert.InRange(losses[node], (expected * 0.999) - 1e-7, (expected * 1.001) + 1e-7);
        }
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(2e-3)]
    public void AThresholdKeepsTheCostlyNGramsAndTheirPrefixes(double threshold)
    {
        BackoffModel model = Toy.Model(5, words: 7), pruned = Pruning.ToThreshold(model, threshold, job);
        Dictionary<string, double> shares = HistoryShares(model);
        int[][] costly = [.. Longer(model).Where(node => Math.Exp(BruteForceLoss(model, shares, node)) - 1 > threshold).Select(model.Trie.NGram)];
        IEnumerable<string> expected = costly.SelectMany(ngram => new[] { ngram, [.. ngram.Take(2)] }).Select(Key).Distinct();
        Assert.InRange(costly.Length, 1, Longer(model).Count() - 1);
        Assert.Equal(expected.OrderBy(key => key), Longer(pruned).Select(pruned.Trie.NGram).Select(Key).OrderBy(key => key));
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 3)]
    [InlineData(3, 4)]
    public void AnySizeIsMetExactlyByAProperModel(int seed, int order)
    {
        BackoffModel model = Toy.Model(seed, order, words: 8);
        for (long size = model.Vocabulary.Count; size < model.Trie.NodeCount - 1; size += 17)
        {
            BackoffModel pruned = Pruning.ToSize(model, size, job);
            Assert.Equal(size, pruned.Trie.NodeCount - 1);
            Toy.AssertSumsToOne(pruned);
        }

        Assert.Same(model, Pruning.ToSize(model, model.Trie.NodeCount, job));
        Assert.Equal("SizeBelowVocabulary", Assert.Throws<LmAdaptException>(() => Pruning.ToSize(model, 3, job)).Id);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RefittingBringsThePrunedModelNearerToTheWhole(int seed)
    {
        BackoffModel model = Toy.Model(seed, sentences: 300, words: 7);
        Dictionary<string, double> shares = HistoryShares(model);
        Assert.True(Distance(Pruning.ToSize(model, 60, job)) < Distance(Pruning.ToSize(model, 60, job, refit: false)));

        double Distance(BackoffModel other) => shares.Select(share => (History: Array.ConvertAll(share.Key.Split(' '), int.Parse), share.Value))
            .Where(state => state.History.Length == 2 || state.History[0] == Vocabulary.Start)
            .Sum(state => Predicted(model).Sum(word =>
                -state.Value * Math.Pow(10, model.Log10Probability(state.History, word)) * other.Log10Probability(state.History, word)));
    }

    [NeedsFact(Data = true)]
    public void PruningBeatsCuttingAllSingletonsAtTheSameSize()
    {
        Corpus calls = Corpus.FromFiles([Outside.Data("calls/background")]);
        SentenceList test = Corpus.FromFiles([Outside.Data("calls/dev/reference")]).Read(job);
        BackoffModel cut = Estimator.Estimate(calls, new() { MinCount = [1, 2, 2] }, job);
        BackoffModel pruned = Pruning.ToSize(Estimator.Estimate(calls, new(), job), cut.Trie.NodeCount - 1, job);
        Assert.True(TextScorer.Sentences(pruned, test, job).Sum() > TextScorer.Sentences(cut, test, job).Sum());
    }

    private static string Key(IEnumerable<int> words) => string.Join(" ", words);

    private static IEnumerable<long> Longer(BackoffModel model) =>
        Enumerable.Range(0, (int)model.Trie.NodeCount).Select(node => (long)node).Skip((int)model.Trie.LevelStart(2));

    private static int[] Predicted(BackoffModel model) => [.. Toy.Words(model).Select(model.Vocabulary.IdOf)];

    // The word joins those that back off, which share what is left in proportion to the order below.
    private static double BruteForceLoss(BackoffModel model, Dictionary<string, double> shares, long node)
    {
        int[] ngram = model.Trie.NGram(node), history = [.. ngram.Take(ngram.Length - 1)];
        int[] backedOff = [.. Predicted(model).Where(word => word == ngram[^1] || model.Trie.Find([.. history, word]) == NGramTrie.None)];
        double scale = backedOff.Sum(word => P(word, 0)) / backedOff.Sum(word => P(word, 1));
        return shares[Key(history)] * backedOff.Sum(word => P(word, 0) * Math.Log(P(word, 0) / (scale * P(word, 1))));

        double P(int word, int skip) => Math.Pow(10, model.Log10Probability(history.AsSpan(skip), word));
    }

    // Runs the chain over whole histories, stored or not, and adds each one's share to all its suffixes.
    private static Dictionary<string, double> HistoryShares(BackoffModel model)
    {
        int[] words = Predicted(model);
        (int[] History, double Share)[] states = [([Vocabulary.Start], 1)];
        for (int step = 0; step < 60; step++)
        {
            states = [.. states.SelectMany(state => words.Select(word => (
                    History: word == Vocabulary.End ? [Vocabulary.Start] : state.History.Append(word).Skip(state.History.Length + 2 - model.Order).ToArray(),
                    Share: state.Share * Math.Pow(10, model.Log10Probability(state.History, word)))))
                .GroupBy(state => Key(state.History)).Select(same => (same.First().History, same.Sum(state => state.Share)))];
        }

        return states.SelectMany(state => state.History.Select((_, skip) => (Suffix: Key(state.History.Skip(skip)), state.Share)))
            .GroupBy(part => part.Suffix).ToDictionary(same => same.Key, same => same.Sum(part => part.Share));
    }
}
