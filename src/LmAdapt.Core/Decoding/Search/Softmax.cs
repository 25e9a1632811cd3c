using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LmAdapt.Speech;

/// <summary>Sums of probabilities that are given as natural logarithms, with the same bits on every platform.</summary>
internal static class Softmax
{
    // A term this far below the largest adds less than a millionth.
    private const float Negligible = 14;

    [MethodImpl(Hot.Inline)]
    public static double LogAdd(double first, double second) =>
        Math.Max(first, second) + Log10.Ln(1 + Log10.Exp(-Math.Abs(first - second)));

    [MethodImpl(Hot.Loop)]
    public static double LogSum(ReadOnlySpan<float> scores)
    {
        float largest = Largest(scores);
        float least = largest - Negligible;
        double sum = 0;
        foreach (float score in scores)
        {
            if (score >= least) sum += Log10.Exp(score - largest);
        }

        return largest + Log10.Ln(sum);
    }

    [MethodImpl(Hot.Loop)]
    public static float Largest(ReadOnlySpan<float> scores)
    {
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(scores);
        var lanes = new Vector<float>(float.NegativeInfinity);
        foreach (Vector<float> vector in vectors) lanes = Vector.ConditionalSelect(Vector.GreaterThan(vector, lanes), vector, lanes);
        float largest = float.NegativeInfinity;
        for (int lane = 0; lane < Vector<float>.Count; lane++) largest = Math.Max(largest, lanes[lane]);
        foreach (float score in scores.Slice(vectors.Length * Vector<float>.Count)) largest = Math.Max(largest, score);
        return largest;
    }

    /// <summary>The place of the first score from <paramref name="from"/> on that is at least <paramref name="least"/>, or -1.</summary>
    [MethodImpl(Hot.Inline)]
    public static int NextAtLeast(ReadOnlySpan<float> scores, float least, int from)
    {
        var bound = new Vector<float>(least);
        foreach (Vector<float> vector in MemoryMarshal.Cast<float, Vector<float>>(scores.Slice(from)))
        {
            if (Vector.GreaterThanOrEqualAny(vector, bound)) break;
            from += Vector<float>.Count;
        }

        while (from < scores.Length && !(scores[from] >= least)) from++;
        return from < scores.Length ? from : -1;
    }

    [MethodImpl(Hot.Loop)]
    public static void ToLogProbabilities(Span<float> logits)
    {
        float total = (float)LogSum(logits);
        foreach (ref float logit in logits) logit -= total;
    }
}
