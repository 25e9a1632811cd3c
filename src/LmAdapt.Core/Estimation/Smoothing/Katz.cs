namespace LmAdapt.Estimation;

/// <summary>Good-Turing discounts for the low counts, with back-off for unseen words alone (Katz, 1987).</summary>
internal sealed class Katz : SmoothingMethod
{
    // Higher counts are trusted as they are.
    private const int HighestDiscounted = Discounts.HighestCount - 1;

    public override bool Interpolates => false;

    public override bool TakesFractions(bool areExpected) => false;

    // As the CMU toolkit does, lowers the cut until every discount makes sense.
    public override Discounts Discount(double[] countsOfCounts)
    {
        for (int cut = HighestDiscounted; cut >= 2; cut--)
        {
            double[]? amounts = GoodTuring(countsOfCounts, cut);
            if (amounts is not null) return Discounts.Estimated([.. amounts, 0]);
        }

        return Discounts.Fallback(0.5);
    }

    // Count r keeps the share (r*/r − A) / (1 − A), where r* = (r + 1)·t[r + 1]/t[r] and A = (k + 1)·t[k + 1]/t[1].
    private static double[]? GoodTuring(double[] t, int k)
    {
        double a = (k + 1) * t[k + 1] / t[1];
        if (!(a < 1)) return null;
        var amounts = new double[k];
        for (int r = 1; r <= k; r++)
        {
            double share = (((r + 1) * t[r + 1] / (r * t[r])) - a) / (1 - a);
            if (share is not (> 0 and < 1)) return null;
            amounts[r - 1] = r * (1 - share);
        }

        return amounts;
    }
}
