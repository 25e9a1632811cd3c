using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>Sums of probabilities that are given as natural logarithms, with the same bits on every platform.</summary>
internal static class Softmax
{
    // A term this far below the largest adds less than a millionth.
    private const float Negligible = 14;

    [MethodImpl(Hot.Inline)]
    public static double Exp(double x) => Log10.Power(x * (1 / Log10.Ln10));

    [MethodImpl(Hot.Inline)]
    public static double Log(double x) => Log10.Of(x) * Log10.Ln10;

    [MethodImpl(Hot.Inline)]
    public static double LogAdd(double first, double second) => Math.Max(first, second) + Log(1 + Exp(-Math.Abs(first - second)));

    [MethodImpl(Hot.Loop)]
    public static double LogSum(ReadOnlySpan<float> scores)
    {
        float largest = float.NegativeInfinity;
        foreach (float score in scores)
        {
            if (score > largest) largest = score;
        }

        float least = largest - Negligible;
        double sum = 0;
        foreach (float score in scores)
        {
            if (score >= least) sum += Exp(score - largest);
        }

        return largest + Log(sum);
    }

    [MethodImpl(Hot.Loop)]
    public static void ToLogProbabilities(Span<float> logits)
    {
        float total = (float)LogSum(logits);
        foreach (ref float logit in logits) logit -= total;
    }
}
