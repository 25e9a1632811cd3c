using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Estimation;

/// <summary>What one order takes from each count: all that tells the smoothing methods apart.</summary>
internal sealed class Discounts
{
    /// <summary>Katz discounts counts up to here, and trusts the higher ones.</summary>
    public const int HighestKatzCount = 7;

    // The amount for each count; the last stands for all higher counts.
    private readonly double[] amounts;

    private Discounts(double[] amounts, bool isFallback = false) => (this.amounts, IsFallback) = (amounts, isFallback);

    /// <summary>Whether the text was too small or too regular to estimate the discounts from.</summary>
    public bool IsFallback { get; }

    /// <summary>From <paramref name="t"/>, where t[k] n-grams have count k.</summary>
    public static Discounts Estimate(Smoothing smoothing, double[] t)
    {
        double y = t[1] / (t[1] + (2 * t[2]));
        switch (smoothing)
        {
            case Smoothing.WittenBell:
                return new([0, 0, 0, 0]);
            case Smoothing.ModifiedKneserNey:
                // Chen and Goodman (1998), equation 26.
                double[] d = [0, .. Enumerable.Range(1, 3).Select(k => k - ((k + 1) * y * t[k + 1] / t[k]))];
                return Enumerable.Range(1, 3).All(k => t[k] > 0 && d[k] > 0 && d[k] <= k) ? new(d) : new([0, 0.5, 1, 1.5], isFallback: true);
            case Smoothing.Katz:
                return GoodTuring(t);
            default:
                return t[1] > 0 && t[2] > 0 ? new([0, y, y, y]) : new([0, 0.5, 0.5, 0.5], isFallback: true);
        }
    }

    [MethodImpl(Hot.Inline)]
    public double Of(double count) => amounts[Math.Min((long)count, amounts.Length - 1)];

    /// <summary>The expected discount of an uncertain count.</summary>
    [MethodImpl(Hot.Inline)]
    public double Of(CountDistribution chances) =>
        (chances.One * amounts[1]) + (chances.Two * amounts[2]) + (Math.Max(0, (double)chances.Positive - chances.One - chances.Two) * amounts[3]);

    // Katz (1987): count r keeps the share (r*/r − A) / (1 − A), where r* = (r + 1)·t[r + 1]/t[r] and A = (k + 1)·t[k + 1]/t[1].
    // Like the CMU toolkit, lowers k until every share lies between 0 and 1.
    private static Discounts GoodTuring(double[] t)
    {
        for (int k = HighestKatzCount; k >= 2; k--)
        {
            double a = (k + 1) * t[k + 1] / t[1];
            double[] shares = [.. Enumerable.Range(1, k).Select(r => (((r + 1) * t[r + 1] / (r * t[r])) - a) / (1 - a))];
            if (a < 1 && shares.All(share => share is > 0 and < 1)) return new([0, .. shares.Select((share, i) => (i + 1) * (1 - share)), 0]);
        }

        return new([0, 0.5], isFallback: true);
    }
}
