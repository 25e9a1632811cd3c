namespace LmAdapt.Estimation;

/// <summary>Kneser-Ney with a discount each for the counts 1, 2 and above (Chen and Goodman, 1998, equation 26).</summary>
internal sealed class ModifiedKneserNey : KneserNey
{
    public override Discounts Discount(double[] countsOfCounts)
    {
        double[] t = countsOfCounts;
        double y = LeaveOneOut(t);
        var amounts = new double[3];
        for (int k = 1; k <= amounts.Length; k++)
        {
            double amount = k - ((k + 1) * y * t[k + 1] / t[k]);
            bool isUsable = t[k] > 0 && amount > 0 && amount <= k;
            if (!isUsable) return Discounts.Fallback(0.5, 1, 1.5);
            amounts[k - 1] = amount;
        }

        return Discounts.Estimated(amounts);
    }
}
