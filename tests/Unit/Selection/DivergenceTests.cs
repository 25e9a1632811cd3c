using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Tests.Selection;

public sealed class DivergenceTests
{
    private readonly Job job = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void ExactGainIsTheFallInRelativeEntropyRecomputedFromScratch(int order)
    {
        for (int seed = 0; seed < (order < 4 ? 6 : 1); seed++)
        {
            var random = new Random(seed);
            BackoffModel p = Model(SlowDivergence.Sentences(random, random.Next(3, 25), "abcd"), order);
            Dictionary<string, double> histories = SlowDivergence.Histories(p, order - 1);
            var counts = new SelectedCounts(new(p, job), alpha: 1, exact: true);
            var taken = new List<string>();
            foreach (string sentence in SlowDivergence.Sentences(random, 8, "cabxd"))
            {
                Propose(counts, p, sentence);
                double before = SlowDivergence.Of(p, histories, SlowDivergence.OnStructureOf(p, taken));
                double after = SlowDivergence.Of(p, histories, SlowDivergence.OnStructureOf(p, [.. taken, sentence]));
                Assert.Equal(before - after, counts.Gain(), 2e-6);
                if (random.Next(3) > 0)
                {
                    counts.Accept();
                    taken.Add(sentence);
                }

                counts.Reject();
            }
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void LinearBackoffWeightsGiveNearlyTheExactGain(int order)
    {
        var random = new Random(order);
        BackoffModel p = Model(SlowDivergence.Sentences(random, 40, "abcdefgh"), order);
        SelectedCounts exact = new(new(p, job), 1, exact: true), quick = new(new(p, job), 1, exact: false);
        string[] start = SlowDivergence.Sentences(random, 3000, "hgfxedcba");
        Accept(exact, p, start);
        Accept(quick, p, start);
        (double Exact, double Quick)[] gains = [.. SlowDivergence.Sentences(random, 100, "cabxdefgh").Select(sentence => (Gain(exact, p, sentence), Gain(quick, p, sentence)))];
        Assert.InRange(gains.Sum(gain => Math.Abs(gain.Exact - gain.Quick)) / gains.Sum(gain => Math.Abs(gain.Exact)), 0, 0.02);
        int[] map = Ranking.Identity(p.Vocabulary.Size), once = [.. SlowDivergence.Split("c a h b").Select(p.Vocabulary.IdOf), Vocabulary.End];
        Assert.Equal(1, quick.RoughGain(once, map) / Gain(exact, p, "c a h b"), 0.02);
    }

    [Fact]
    public void SkewedUnigramGainIsThePapersEquation4()
    {
        BackoffModel p = Model(["a a b", "a c"], 1);
        var counts = new SelectedCounts(new(p, job), 0.95, exact: false);
        Accept(counts, p, "b b a");
        // With 1 added to each of a, b, c, </s> and <unk>, N is 9. The candidate has 4 tokens.
        double expected = Term("a", 2, 2) + Term("c", 1, 1) + Term("</s>", 2, 1) - Math.Log(13.0 / 9);
        Assert.Equal(expected, Gain(counts, p, "a c a"), 1e-6);

        double Term(string word, int count, int added)
        {
            double own = SlowDivergence.Probability(p, "", word);
            return own * Math.Log(((0.05 * own * 13) + (0.95 * (count + added))) / ((0.05 * own * 9) + (0.95 * count)));
        }
    }

    [Fact]
    public void GoodTuringReplacesLowCountsAndKeepsTheRawOnes()
    {
        BackoffModel p = Model(["a b c d e f"], 1);
        var counts = new SelectedCounts(new(p, job), 1, exact: false);
        Accept(counts, p, "a a b c");
        // Four words are unseen, three seen once and one twice: 4·(3/4) + 3·(2·1/3) + 2.
        counts.Smooth();
        Assert.Equal(7, counts.Total, 1e-9);
        counts.Smooth();
        Assert.Equal(7, counts.Total, 1e-9);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    [InlineData(2, 3)]
    [InlineData(3, 1)]
    [InlineData(4, 2)]
    public void DivergenceOfTwoModelsIsItsDefinition(int referenceOrder, int order)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            BackoffModel p = Model(["a b c d", .. SlowDivergence.Sentences(random, 20, "abcd")], referenceOrder);
            BackoffModel q = Model(["a b c d", .. SlowDivergence.Sentences(random, 20, "dbca")], order, seed % 2 == 0 ? Smoothing.Katz : Smoothing.WittenBell);
            double expected = SlowDivergence.Of(
                p, SlowDivergence.Histories(p, Math.Max(referenceOrder, order) - 1), (history, word) => SlowDivergence.Probability(q, history, word));
            Assert.Equal(expected, ModelDivergence.Measure(p, q, job).RelativeEntropy, 1e-5);
            Assert.Equal(0, ModelDivergence.Measure(p, p, job).RelativeEntropy, 1e-9);
        }
    }

    [Fact]
    public void WordsThatOneModelLacksAreOneOutcome()
    {
        BackoffModel p = Model(["a b c", "a c c b"], 2), q = Model(["a b x", "b y a a"], 2);
        string[] shared = ["a", "b", "</s>"];
        double expected = SlowDivergence.Histories(p, 1).Sum(history =>
        {
            double[] own = Lump(p, history.Key), other = Lump(q, history.Key);
            return history.Value * own.Select((mass, k) => mass * Math.Log(mass / other[k])).Sum();
        });
        Assert.Equal(expected, ModelDivergence.Measure(p, q, job).RelativeEntropy, 1e-5);

        double[] Lump(BackoffModel model, string history)
        {
            double[] masses = [.. shared.Select(word => SlowDivergence.Probability(model, history, word))];
            return [.. masses, 1 - masses.Sum()];
        }
    }

    private BackoffModel Model(string[] sentences, int order, Smoothing smoothing = default) =>
        Estimator.Estimate(Corpus.FromLines(sentences), new() { Order = order, Smoothing = smoothing }, job);

    private static void Propose(SelectedCounts counts, BackoffModel p, string sentence) =>
        counts.Propose([.. SlowDivergence.Split(sentence).Select(p.Vocabulary.IdOf), Vocabulary.End], Ranking.Identity(p.Vocabulary.Size));

    private static void Accept(SelectedCounts counts, BackoffModel p, params string[] sentences)
    {
        foreach (string sentence in sentences) Propose(counts, p, sentence);
        counts.Accept();
    }

    private static double Gain(SelectedCounts counts, BackoffModel p, string sentence)
    {
        Propose(counts, p, sentence);
        double gain = counts.Gain();
        counts.Reject();
        return gain;
    }
}
