using System.Runtime.CompilerServices;

namespace LmAdapt.Runtime;

/// <summary>
/// Base-10 logarithms and powers by table and polynomial, good to about 1e-14. They are several times as fast as the
/// C library's, and give the same bits on every platform because they use only the four basic operations.
/// </summary>
internal static class Log10
{
    /// <summary>The logarithm that stands for a probability of zero, as in ARPA files.</summary>
    public const float Zero = -99;

    public const double Ln10 = 2.302585092994046;

    private const double Ln2 = 0.6931471805599453;
    private const int Steps = 256;

    private static readonly double[] Powers = Table(i => ExpSeries(i * Ln2 / Steps));
    private static readonly double[] Inverses = Table(i => 1 / (1 + ((double)i / Steps)));
    private static readonly double[] Logs = Table(i => LnSeries(1 + ((double)i / Steps)));

    /// <summary>log10(x), and <see cref="Zero"/> for anything that is not above 1e-99.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Of(double x)
    {
        if (!(x > 1e-99)) return Zero;
        long bits = BitConverter.DoubleToInt64Bits(x);
        int step = (int)(bits >> 44) & (Steps - 1);
        double r = (BitConverter.Int64BitsToDouble((bits & 0xFFFFFFFFFFFFFL) | (1023L << 52)) * Inverses[step]) - 1;
        double tail = r * (1 + (r * (-1.0 / 2 + (r * (1.0 / 3 + (r * (-1.0 / 4 + (r * (1.0 / 5)))))))));
        return ((((bits >> 52) - 1023) * Ln2) + Logs[step] + tail) * (1 / Ln10);
    }

    /// <summary>10 to the power x, and 0 from <see cref="Zero"/> down.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Power(double x)
    {
        if (x <= Zero) return 0;
        if (x > 300) return 1e300;
        // Adding 1.5 * 2^52 rounds to a whole number, which then stands in the low bits.
        const double Rounder = 6755399441055744;
        double steps = x * (Steps * Ln10 / Ln2), rounded = steps + Rounder;
        int whole = (int)BitConverter.DoubleToInt64Bits(rounded);
        double r = (steps - (rounded - Rounder)) * (Ln2 / Steps);
        double tail = 1 + (r * (1 + (r * (1.0 / 2 + (r * (1.0 / 6 + (r * (1.0 / 24))))))));
        return Powers[whole & (Steps - 1)] * tail * BitConverter.Int64BitsToDouble((long)((whole >> 8) + 1023) << 52);
    }

    /// <summary>The natural logarithm, by way of <see cref="Of"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Ln(double x) => Of(x) * Ln10;

    /// <summary>e to the power x, by way of <see cref="Power"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Exp(double x) => Power(x * (1 / Ln10));

    /// <summary>A probability as models store it: rounding never lifts it above 1.</summary>
    [MethodImpl(Hot.Inline)]
    public static float OfProbability(double probability) => probability >= 1 ? 0 : (float)Of(probability);

    private static double[] Table(Func<int, double> value)
    {
        var table = new double[Steps];
        for (int i = 0; i < Steps; i++) table[i] = value(i);
        return table;
    }

    private static double ExpSeries(double x)
    {
        double sum = 1;
        for (int k = 24; k >= 1; k--) sum = 1 + (sum * x / k);
        return sum;
    }

    private static double LnSeries(double x)
    {
        double z = (x - 1) / (x + 1), sum = 0;
        for (int k = 41; k >= 1; k -= 2) sum = (1.0 / k) + (sum * z * z);
        return 2 * z * sum;
    }
}
