using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>How two systems are compared.</summary>
internal sealed record ComparisonOptions
{
    public static ComparisonOptions Default { get; } = new();

    public ScoringOptions Scoring { get; init; } = ScoringOptions.Default;

    /// <summary>What the rank tests and the bootstrap take as one observation.</summary>
    public ScoringUnit Unit { get; init; } = ScoringUnit.Utterance;

    public double ConfidenceLevel { get; init; } = 0.95;

    public int Resamples { get; init; } = 10000;

    public int Seed { get; init; } = 1;
}

/// <summary>Runs the four tests on two hypotheses of one reference.</summary>
internal static class Significance
{
    /// <summary>With fewer observations, no rank test can reach p &lt; 0.05.</summary>
    private const int FewestUnits = 6;

    public static WordErrorComparison Compare(
        Transcript reference, Transcript baseline, Transcript hypothesis, ComparisonOptions options, Job job)
    {
        AlignedUtterance[] ofBaseline = WordErrorRate.Align(reference, baseline, options.Scoring, job);
        AlignedUtterance[] ofHypothesis = WordErrorRate.Align(reference, hypothesis, options.Scoring, job);
        (AlignedUtterance First, AlignedUtterance Second)[] pairs = [.. Match(ofBaseline, ofHypothesis, options.Scoring)];
        if (pairs.Length == 0)
        {
            throw new LmAdaptException(
                "NoCommonUtterance", $"{baseline.Name} and {hypothesis.Name} share no utterance. Compare two decodings of the same audio.");
        }

        ErrorCounts[] first = Units(pairs.Select(pair => pair.First));
        ErrorCounts[] second = Units(pairs.Select(pair => pair.Second));
        if (first.Length < FewestUnits)
        {
            job.Warn("Fewer than six utterances or talks are too few for the rank tests and the bootstrap. Go by the matched-pairs test.");
        }

        ErrorCounts before = ErrorCounts.Sum(first);
        ErrorCounts after = ErrorCounts.Sum(second);
        (int segments, double z, double p) = MatchedPairs.Test(pairs.Select(pair => (pair.First.Steps, pair.Second.Steps)));
        (long Change, long Words)[] changes = [.. first.Zip(second, (a, b) => (b.Errors - a.Errors, a.Words))];
        double[] resampled = Bootstrap(changes, options, job);
        int tail = (int)((1 - options.ConfidenceLevel) / 2 * resampled.Length);
        var comparison = new WordErrorComparison(baseline.Name, hypothesis.Name)
        {
            BaselineWordErrorRate = before.Rate,
            WordErrorRate = after.Rate,
            BaselineErrors = before.Errors,
            Errors = after.Errors,
            Words = before.Words,
            MatchedPairsP = p,
            MatchedPairsZ = z,
            Segments = segments,
            WilcoxonP = RankTests.SignedRank(changes.Select(unit => (double)unit.Change / Math.Max(1, unit.Words))),
            MannWhitneyP = RankTests.RankSum([.. first.Select(unit => unit.Rate)], [.. second.Select(unit => unit.Rate)]),
            BootstrapLow = resampled[tail],
            BootstrapHigh = resampled[resampled.Length - 1 - tail],
            Units = first.Length,
        };
        return new ComparedAlignments(pairs).KeepWith(comparison);

        ErrorCounts[] Units(IEnumerable<AlignedUtterance> side) =>
            [.. WordErrorRate.Group(side, options.Unit).Select(unit => ErrorCounts.Sum(unit.Select(part => part.Counts)))];
    }

    // Only one side has an utterance if it was skipped as missing, or if the reference lacks it; the other side then made no error there.
    private static IEnumerable<(AlignedUtterance, AlignedUtterance)> Match(
        AlignedUtterance[] first, AlignedUtterance[] second, ScoringOptions options)
    {
        ILookup<string, AlignedUtterance> firstById = first.ToLookup(part => part.Reference.Id);
        ILookup<string, AlignedUtterance> secondById = second.ToLookup(part => part.Reference.Id);
        foreach (IGrouping<string, AlignedUtterance> same in first.Concat(second).GroupBy(part => part.Reference.Id))
        {
            if (options.SkipMissing && same.Count() < 2) continue;
            var faultless = new AlignedUtterance(same.First().Reference, [], []);
            yield return (firstById[same.Key].FirstOrDefault() ?? faultless, secondById[same.Key].FirstOrDefault() ?? faultless);
        }
    }

    // The change in rate on sets drawn with replacement, sorted. Both systems get the same draw.
    private static double[] Bootstrap((long Change, long Words)[] units, ComparisonOptions options, Job job)
    {
        var resampled = new double[options.Resamples];
        job.For(resampled.Length, 100, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            job.Progress("Resampling", (double)begin / resampled.Length);
            var random = new SeededRandom(options.Seed, begin);
            for (long draw = begin; draw < end; draw++)
            {
                long change = 0, words = 0;
                for (int i = 0; i < units.Length; i++)
                {
                    (long Change, long Words) unit = units[random.Next(units.Length)];
                    change += unit.Change;
                    words += unit.Words;
                }

                resampled[draw] = (double)change / Math.Max(1, words);
            }
        });
        Array.Sort(resampled);
        return resampled;
    }
}
