namespace LmAdapt.Estimation;

/// <summary>One discount for all counts (Ney, Essen and Kneser, 1994).</summary>
internal class AbsoluteDiscounting : SmoothingMethod
{
    public override Discounts Discount(double[] countsOfCounts)
    {
        if (!(countsOfCounts[1] > 0 && countsOfCounts[2] > 0)) return Discounts.Fallback(0.5, 0.5, 0.5);
        double amount = LeaveOneOut(countsOfCounts);
        return Discounts.Estimated(amount, amount, amount);
    }

    /// <summary>t1 / (t1 + 2·t2), where tk n-grams have count k.</summary>
    protected static double LeaveOneOut(double[] t) => t[1] / (t[1] + (2 * t[2]));
}
