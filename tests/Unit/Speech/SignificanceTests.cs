using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

public sealed class SignificanceTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1.959963985, 0.05)]
    [InlineData(-3.290526731, 0.001)]
    [InlineData(6.109410205, 1e-9)]
    public void Normal_tails_match_the_tabulated_quantiles(double z, double p) => Assert.Equal(1, RankTests.NormalTails(z) / p, 1e-7);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Small_samples_with_ties_match_a_count_of_all_cases(int seed)
    {
        var random = new SeededRandom(seed);
        double[] values = [.. Enumerable.Range(0, 11).Select(_ => random.Next(7) - 2.0).Where(value => value != 0)];
        int[] subsets = [.. Enumerable.Range(0, 1 << values.Length)];
        double[] sizes = [.. values.Select(Math.Abs)];
        int positive = Enumerable.Range(0, values.Length).Where(i => values[i] > 0).Sum(i => 1 << i);
        Assert.Equal(Tails(sizes, subsets, positive), RankTests.SignedRank([0, .. values]), 1e-12);
        int[] fours = [.. subsets.Where(subset => Convert.ToString(subset, 2).Count(bit => bit == '1') == 4)];
        Assert.Equal(Tails(values, fours, 0b1111), RankTests.RankSum([.. values.Take(4)], [.. values.Skip(4)]), 1e-12);

        static double Tails(double[] values, int[] subsets, int observed)
        {
            double Sum(int subset) => values.Where((_, i) => ((subset >> i) & 1) == 1).Sum(x => values.Count(y => y < x) + ((values.Count(y => y == x) + 1) / 2.0));
            return Math.Min(1, 2.0 * Math.Min(subsets.Count(subset => Sum(subset) <= Sum(observed)), subsets.Count(subset => Sum(subset) >= Sum(observed))) / subsets.Length);
        }
    }

    [Fact]
    public void Large_samples_match_the_textbook_approximations()
    {
        // The ranks 1 to 300, the top 90 of them negative; and 1 to 50 against 11.5 to 60.5, where U counts the pairs in the other order.
        double positive = 210 * 211 / 2.0, u = 39 * 40 / 2.0;
        Assert.Equal(
            RankTests.NormalTails((positive - (300 * 301 / 4.0)) / Math.Sqrt(300 * 301 * 601 / 24.0)),
            RankTests.SignedRank(Enumerable.Range(1, 300).Select(i => i > 210 ? -i : (double)i)),
            1e-12);
        Assert.Equal(
            RankTests.NormalTails((u - 1250) / Math.Sqrt(2500 * 101 / 12.0)),
            RankTests.RankSum([.. Enumerable.Range(1, 50).Select(i => (double)i)], [.. Enumerable.Range(1, 50).Select(i => i + 10.5)]),
            1e-12);
    }

    [Fact]
    public void The_bootstrap_gives_the_binomial_interval_on_any_number_of_threads()
    {
        // Of 400 one-word utterances, the second system mends 100.
        Transcript reference = Transcripts.Of(Enumerable.Repeat("a", 400)), baseline = Transcripts.Of(Enumerable.Range(0, 400).Select(i => i < 100 ? "b" : "a"));
        WordErrorComparison result = Significance.Compare(reference, baseline, reference, new(), new Job { Threads = 1 });
        double margin = 1.96 * Math.Sqrt(0.25 * 0.75 / 400);
        Assert.Equal(-0.25, result.Difference);
        Assert.Equal(-0.25 - margin, result.BootstrapLow, 0.004);
        Assert.Equal(-0.25 + margin, result.BootstrapHigh, 0.004);
        Assert.Equal(result, Significance.Compare(reference, baseline, reference, new(), new Job { Threads = 3 }));
    }

    [Fact]
    public void A_system_does_not_differ_from_itself()
    {
        Transcript heard = Transcripts.Of("a x", "y", "d");
        WordErrorComparison result = Significance.Compare(Transcripts.Of("a b", "c", "d"), heard, heard, new(), new Job());
        Assert.Equal([1, 1, 1, 0, 0], [result.MatchedPairsP, result.WilcoxonP, result.MannWhitneyP, result.BootstrapLow, result.BootstrapHigh]);
    }
}
