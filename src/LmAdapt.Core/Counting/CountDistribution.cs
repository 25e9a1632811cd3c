using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>
/// The chances that a count is 1, 2, 3, 4 and above 0, when each occurrence is present with its weight as probability
/// (Zhang and Chiang, 2014). The default value is a count of 0.
/// </summary>
internal readonly record struct CountDistribution(float One, float Two, float Three, float Four, float Positive)
{
    public static CountDistribution OfOccurrence(float weight) => new(weight, 0, 0, 0, weight);

    public static CountDistribution OfCertain(double count) =>
        new(count == 1 ? 1 : 0, count == 2 ? 1 : 0, count == 3 ? 1 : 0, count == 4 ? 1 : 0, count > 0 ? 1 : 0);

    /// <summary>The distribution of the sum of two independent counts.</summary>
    [MethodImpl(Hot.Inline)]
    public static CountDistribution operator +(CountDistribution a, CountDistribution b)
    {
        double aZero = 1.0 - a.Positive, bZero = 1.0 - b.Positive, a1 = a.One, a2 = a.Two, a3 = a.Three;
        return new(
            Trim((aZero * b.One) + (a1 * bZero)),
            Trim((aZero * b.Two) + (a1 * b.One) + (a2 * bZero)),
            Trim((aZero * b.Three) + (a1 * b.Two) + (a2 * b.One) + (a3 * bZero)),
            Trim((aZero * b.Four) + (a1 * b.Three) + (a2 * b.Two) + (a3 * b.One) + (a.Four * bZero)),
            (float)(a.Positive + (aZero * b.Positive)));
    }

    // Subnormal numbers would slow every later step.
    [MethodImpl(Hot.Inline)]
    private static float Trim(double chance) => chance < 1e-36 ? 0 : (float)chance;
}
