using LmAdapt.Selection;

namespace LmAdapt.Tests.Selection;

public sealed class PoolOrderTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(-1, 0)]
    [InlineData(1, Workspace.SmallestLimit)]
    public void Candidates_are_ranked_as_a_stable_sort_ranks_them(int sign, long limit)
    {
        var job = new Job { MemoryLimit = limit };
        var random = new SeededRandom(3);
        double[] odd = [0, -0.0, 1, -1, double.Epsilon, double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        double[] scores = [.. Enumerable.Range(0, 50_000).Select(i => i % 9 == 0 ? odd[random.Next(odd.Length)] : Wide())];
        using NativeArray<double> native = job.Allocate<double>(scores.Length);
        scores.CopyTo(native.Slice(0, scores.Length));
        using var order = PoolOrder.Ascending(native, sign, job);
        Assert.Equal(Enumerable.Range(0, scores.Length).OrderBy(i => sign * scores[i]), order.Items);

        double Wide() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(40) - 20);
    }
}
