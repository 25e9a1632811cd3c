namespace LmAdapt.Speech;

/// <summary>
/// The matched-pairs sentence-segment word error test (MAPSSWE), as NIST's sc_stats computes it. Two words in a row that both
/// systems got right reset a trigram's history, so the segments between such places are taken as independent.
/// </summary>
internal static class MatchedPairs
{
    private const int Boundary = 2;

    /// <summary>Takes both systems' alignments of each utterance; gives the segments in which either errs, the z statistic and its p-value.</summary>
    public static (int Segments, double Z, double P) Test(IEnumerable<(Edit[] First, Edit[] Second)> utterances)
    {
        int[] differences = [.. utterances.SelectMany(pair => Differences(Errors(pair.First), Errors(pair.Second)))];
        int n = differences.Length;
        if (n < 2) return (n, 0, 1);
        double mean = differences.Average(), variance = differences.Sum(difference => (difference - mean) * (difference - mean)) / (n - 1);
        // Equal differences leave no variance to estimate. The chance that all have one sign stands in.
        if (variance == 0) return (n, 0, mean == 0 ? 1 : Math.Pow(0.5, n - 1));
        double z = mean / Math.Sqrt(variance / n);
        return (n, z, RankTests.NormalTails(z));
    }

    // The errors at each place: 2i is the gap before the reference's word i, and 2i + 1 that word.
    private static int[] Errors(Edit[] edits)
    {
        var errors = new int[(2 * edits.Count(edit => edit != Edit.Insertion)) + 1];
        int gap = 0;
        foreach (Edit edit in edits)
        {
            if (edit != Edit.Correct) errors[edit == Edit.Insertion ? gap : gap + 1]++;
            if (edit != Edit.Insertion) gap += 2;
        }

        return errors;
    }

    private static IEnumerable<int> Differences(int[] first, int[] second)
    {
        int? difference = null;
        for (int place = 0, right = 0; place < first.Length; place++)
        {
            if (first[place] + second[place] > 0)
            {
                (difference, right) = ((difference ?? 0) + first[place] - second[place], 0);
            }
            else if (place % 2 == 1 && ++right == Boundary && difference.HasValue)
            {
                yield return difference.Value;
                difference = null;
            }
        }

        if (difference.HasValue) yield return difference.Value;
    }
}
