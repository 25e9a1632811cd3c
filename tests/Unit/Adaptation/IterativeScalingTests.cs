using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class IterativeScalingTests
{
    [Theory]
    [InlineData(1, 0.5, false)]
    [InlineData(2, 1.0, false)]
    [InlineData(3, 0.5, false)]
    [InlineData(3, 1.0, true)]
    [InlineData(4, 0.5, true)]
    public void TheMarginalsAreMet(int order, double beta, bool adaptEnd)
    {
        BackoffModel background = Toy.Model(order, order, words: 6);
        string[] lines = Toy.Lines(9, 25, 4, 2), words = Toy.Words(background);
        Dictionary<string, double> histories = HistoryShares(background);
        string[] tokens = [.. lines.SelectMany(line => (adaptEnd ? line + " </s>" : line).Split(' '))];
        double share = adaptEnd ? 1 : 1 - Marginal(background, "</s>"), freed = 0.5 * tokens.Distinct().Count();

        Assert.True(WorstMiss(1000) < 1e-4);
        Assert.True(order == 1 || WorstMiss(1) > 1e-3);

        double Marginal(LanguageModel model, string word) => histories.Sum(history => history.Value * model.Probability(word, history.Key.Split(' ')));

        double Target(string word) => word == "</s>" && !adaptEnd ? 1 - share
            : ((Math.Max(0, tokens.Count(token => token == word) - 0.5) * share) + (freed * Marginal(background, word))) / tokens.Length;

        double WorstMiss(int iterations)
        {
            BackoffModel adapted = Mde.Adapt(background, Corpus.FromLines(lines), new() { Beta = beta, Iterations = iterations, AdaptSentenceEnd = adaptEnd }, new Job());
            Toy.AssertSumsToOne(adapted);
            return words.Max(word => Math.Abs(Marginal(adapted, word) - Target(word)));
        }
    }

    // The background's long-run share of each whole history, by following every word from every history.
    private static Dictionary<string, double> HistoryShares(BackoffModel model)
    {
        var shares = new Dictionary<string, double> { ["<s>"] = 1 };
        for (int step = 0; step < 60; step++)
        {
            shares = (from share in shares
                      let history = share.Key.Split(' ')
                      from word in Toy.Words(model)
                      let next = word == "</s>" ? "<s>" : string.Join(" ", history.Append(word).Skip(history.Length + 1 - Math.Max(1, model.Order - 1)))
                      group share.Value * model.Probability(word, history) by next).ToDictionary(group => group.Key, group => group.Sum());
        }

        return shares;
    }
}
