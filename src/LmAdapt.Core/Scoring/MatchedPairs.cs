namespace LmAdapt.Speech;

/// <summary>
/// The matched-pairs sentence-segment word error test (MAPSSWE), as NIST's sc_stats computes it. Two words in a row that both
/// systems got right reset a trigram's history, so the segments between such places are taken as independent.
/// </summary>
internal static class MatchedPairs
{
    private const int Boundary = 2;

    /// <summary>
    /// Takes both systems' alignments of each utterance; gives the segments in which either errs, the z statistic and its
    /// p-value.
    /// </summary>
    public static (int Segments, double Z, double P) Test(IEnumerable<(AlignmentStep[] First, AlignmentStep[] Second)> utterances)
    {
        int[] differences = [.. utterances.SelectMany(pair => Differences(pair.First, pair.Second))];
        int n = differences.Length;
        if (n < 2) return (n, 0, 1);
        double mean = differences.Average();
        double variance = differences.Sum(difference => (difference - mean) * (difference - mean)) / (n - 1);
        // Equal differences leave no variance to estimate. The chance that all have one sign stands in.
        if (variance == 0) return (n, 0, mean == 0 ? 1 : Math.Pow(0.5, n - 1));
        double z = mean / Math.Sqrt(variance / n);
        return (n, z, RankTests.NormalTails(z));
    }

    // Each step's place: 2i + 1 is the reference's token i, and 2i the gap before it. The two systems may choose other alternatives.
    private static IEnumerable<(int Place, int Errors)> Places(AlignmentStep[] steps)
    {
        int gap = 0;
        foreach (AlignmentStep step in steps)
        {
            if (step.Said != AlignmentStep.None) gap = (2 * step.Said) + 2;
            yield return (step.Said == AlignmentStep.None ? gap : gap - 1, step.Edit == Edit.Correct ? 0 : 1);
        }
    }

    private static IEnumerable<int> Differences(AlignmentStep[] first, AlignmentStep[] second)
    {
        IEnumerable<(int Place, int Errors)> signed = Places(first).Concat(Places(second).Select(step => (step.Place, Errors: -step.Errors)));
        int? difference = null;
        int rightWords = 0;
        foreach (IGrouping<int, int> place in signed.GroupBy(step => step.Place, step => step.Errors).OrderBy(place => place.Key))
        {
            if (place.Any(errors => errors != 0))
            {
                difference = (difference ?? 0) + place.Sum();
                rightWords = 0;
            }
            else if (place.Key % 2 == 1 && place.Count() == 2)
            {
                rightWords++;
            }

            if (rightWords < Boundary || difference is null) continue;
            yield return difference.Value;
            difference = null;
        }

        if (difference.HasValue) yield return difference.Value;
    }
}
