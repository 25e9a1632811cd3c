namespace LmAdapt.Speech;

/// <summary>
/// Two-sided tests on ranks. Small samples get the exact distribution given their ties, large ones the normal approximation.
/// </summary>
internal static class RankTests
{
    private const int MostExactPairs = 200, MostExactValues = 60;

    /// <summary>Wilcoxon's signed-rank test that the differences are symmetric about 0. Differences of 0 are dropped.</summary>
    public static double SignedRank(IEnumerable<double> differences)
    {
        double[] values = [.. differences.Where(difference => difference != 0)];
        long[] ranks = DoubledRanks([.. values.Select(Math.Abs)]);
        long total = ranks.Sum(), positive = ranks.Where((_, i) => values[i] > 0).Sum();
        if (ranks.Length > MostExactPairs) return NormalTails((positive - (total / 2.0)) / Math.Sqrt(ranks.Sum(rank => (double)rank * rank) / 4));
        var ways = new double[total + 1];
        ways[0] = 1;
        foreach (long rank in ranks)
        {
            for (long sum = total; sum >= rank; sum--) ways[sum] += ways[sum - rank];
        }

        return Tails(ways, positive);
    }

    /// <summary>The Mann-Whitney-Wilcoxon test that two samples come from one distribution.</summary>
    public static double RankSum(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        long[] ranks = DoubledRanks([.. first, .. second]);
        long total = ranks.Sum(), observed = ranks.Take(first.Count).Sum();
        if (ranks.Length > MostExactValues)
        {
            double n = ranks.Length, spread = ranks.Sum(rank => (rank - n - 1) * (rank - n - 1));
            return spread == 0 ? 1 : NormalTails((observed - (first.Count * (n + 1))) / Math.Sqrt(spread * first.Count * second.Count / (n * (n - 1))));
        }

        double[][] ways = [.. Enumerable.Range(0, first.Count + 1).Select(_ => new double[total + 1])];
        ways[0][0] = 1;
        foreach (long rank in ranks)
        {
            for (int taken = first.Count; taken > 0; taken--)
            {
                for (long sum = rank; sum <= total; sum++) ways[taken][sum] += ways[taken - 1][sum - rank];
            }
        }

        return Tails(ways[first.Count], observed);
    }

    /// <summary>The probability that a standard normal value is further from 0 than <paramref name="z"/>.</summary>
    public static double NormalTails(double z)
    {
        z = Math.Abs(z);
        double density = Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI), sum = 0;
        if (z < 3)
        {
            // Φ(z) - 1/2 = φ(z)·(z + z³/3 + z⁵/(3·5) + ...)
            for (double term = z, odd = 3; term > 1e-18; term *= z * z / odd, odd += 2) sum += term;
            return 1 - (2 * density * sum);
        }

        // Laplace's continued fraction: 1 - Φ(z) = φ(z)/(z + 1/(z + 2/(z + ...)))
        for (int k = 100; k > 0; k--) sum = k / (z + sum);
        return 2 * density / (z + sum);
    }

    private static double Tails(double[] ways, long observed) =>
        Math.Min(1, 2 * Math.Min(ways.Take((int)observed + 1).Sum(), ways.Skip((int)observed).Sum()) / ways.Sum());

    // Tied values share their mean rank, which doubled is a whole number.
    private static long[] DoubledRanks(double[] values)
    {
        var ranks = new long[values.Length];
        long below = 0;
        foreach (IGrouping<double, int> tie in Enumerable.Range(0, values.Length).GroupBy(i => values[i]).OrderBy(tie => tie.Key))
        {
            int size = tie.Count();
            foreach (int i in tie) ranks[i] = (2 * below) + size + 1;
            below += size;
        }

        return ranks;
    }
}
