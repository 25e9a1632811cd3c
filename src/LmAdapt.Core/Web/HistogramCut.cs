namespace LmAdapt.Web;

/// <summary>Finds the valley that parts a cluster of high perplexities from the rest, if the histogram has one.</summary>
internal static class HistogramCut
{
    /// <summary>A valley is at most this share of the lower of the peaks beside it.</summary>
    private const double Depth = 0.7;

    /// <summary>And lower than that peak by this many standard deviations of the counts, so that chance makes none.</summary>
    private const double Significance = 3;

    /// <summary>A cut below this share of the text would part stock phrases from good text, not good text from junk.</summary>
    private const double LeastKept = 0.25;

    private const int StepsPerBin = 8;

    /// <summary>The log10 perplexity at the deepest valley, or infinity. Bins overlap, so that their edges do not matter.</summary>
    public static double Find(IEnumerable<double> log10Perplexities)
    {
        double[] sorted = [.. log10Perplexities];
        Array.Sort(sorted);
        int count = sorted.Length;
        if (count < 2) return double.PositiveInfinity;
        // The rule of Freedman and Diaconis, but no finer than a tenth of a decade.
        double width = Math.Max(0.1, Math.Min(0.5, 2 * (sorted[count * 3 / 4] - sorted[count / 4]) / Math.Pow(count, 1.0 / 3))), step = width / StepsPerBin;
        double[] centres = [.. Enumerable.Range(0, (int)((sorted[count - 1] - sorted[0]) / step) + 1).Select(i => sorted[0] + (i * step))];
        int[] heights = [.. centres.Select(centre => Below(sorted, centre + (width / 2)) - Below(sorted, centre - (width / 2)))];
        (double cut, double deepest) = (double.PositiveInfinity, 0);
        for (int i = 1; i + 1 < heights.Length; i++)
        {
            int peak = Math.Min(heights.Take(i).Max(), heights.Skip(i + 1).Max()), floor = heights.Skip(i).TakeWhile(height => height == heights[i]).Count();
            double depth = (peak - heights[i]) / Math.Sqrt(peak + heights[i] + 1);
            if (heights[i] <= Depth * peak && depth >= Significance && depth > deepest && Below(sorted, centres[i]) >= LeastKept * count)
            {
                (cut, deepest) = (centres[i + (floor / 2)], depth);
            }
        }

        return cut;
    }

    private static int Below(double[] sorted, double value)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = sorted[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
