namespace LmAdapt.Estimation;

/// <summary>What a smoothing method supplies: which counts it works on, and what it takes from each.</summary>
internal abstract class SmoothingMethod
{
    /// <summary>Whether an n-gram below the top order counts its distinct preceding words, and not its occurrences.</summary>
    public virtual bool CountsContexts => false;

    /// <summary>Whether each distinct word after a history counts as one more event.</summary>
    public virtual bool CountsNewWords => false;

    /// <summary>Whether the freed mass goes to all words through the order below, and not only to the unseen ones.</summary>
    public virtual bool Interpolates => true;

    /// <summary>Whether the method can use counts that are not whole numbers.</summary>
    /// <param name="areExpected">Whether each count is known as a distribution over whole numbers.</param>
    public virtual bool TakesFractions(bool areExpected) => areExpected;

    /// <summary>The discounts of one order.</summary>
    /// <param name="countsOfCounts">At index k, the number of n-grams that have count k, up to <see cref="Discounts.HighestCount"/>.</param>
    public abstract Discounts Discount(double[] countsOfCounts);
}
