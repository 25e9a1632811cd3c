namespace LmAdapt.Estimation;

/// <summary>Discounts nothing, and reserves one event for each new word after a history (Witten and Bell, 1991, method C).</summary>
internal sealed class WittenBell : SmoothingMethod
{
    public override bool CountsNewWords => true;

    public override bool TakesFractions(bool areExpected) => true;

    public override Discounts Discount(double[] countsOfCounts) => Discounts.Estimated(0, 0, 0);
}
