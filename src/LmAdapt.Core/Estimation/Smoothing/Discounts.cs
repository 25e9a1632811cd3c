using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Estimation;

/// <summary>What one order takes from each count.</summary>
internal sealed class Discounts
{
    /// <summary>The highest count whose frequency a method is told.</summary>
    public const int HighestCount = 8;

    // The amount for each count from 0; the last stands for all higher counts.
    private readonly double[] amounts;

    private Discounts(double[] fromOne, bool isFallback)
    {
        amounts = [0, .. fromOne];
        IsFallback = isFallback;
    }

    /// <summary>Whether the text was too small or too regular to estimate the discounts from.</summary>
    public bool IsFallback { get; }

    /// <param name="amounts">For the counts from 1. The last stands for all higher counts.</param>
    public static Discounts Estimated(params double[] amounts) => new(amounts, isFallback: false);

    /// <inheritdoc cref="Estimated"/>
    public static Discounts Fallback(params double[] amounts) => new(amounts, isFallback: true);

    [MethodImpl(Hot.Inline)]
    public double Of(double count) => amounts[Math.Min((long)count, amounts.Length - 1)];

    /// <summary>The expected discount of an uncertain count.</summary>
    [MethodImpl(Hot.Inline)]
    public double Of(CountDistribution chances)
    {
        double threeOrMore = Math.Max(0, (double)chances.Positive - chances.One - chances.Two);
        return (chances.One * amounts[1]) + (chances.Two * amounts[2]) + (threeOrMore * amounts[3]);
    }
}
