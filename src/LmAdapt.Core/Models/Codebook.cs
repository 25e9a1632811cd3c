using System.Runtime.CompilerServices;

namespace LmAdapt.Models;

/// <summary>A few values that stand for many with little squared error: Lloyd's algorithm in one dimension, on a sample.</summary>
internal sealed class Codebook
{
    private const int SampleSize = 1 << 20, Rounds = 200;

    private readonly float[] upperBounds;

    private Codebook(float[] values)
    {
        Values = values;
        upperBounds = [.. values.Skip(1).Select((next, code) => (values[code] + next) / 2)];
    }

    /// <summary>Ascending.</summary>
    public float[] Values { get; }

    public static Codebook Fit(Func<long, float> value, long count, int size)
    {
        long step = (count / SampleSize) + 1;
        float[] sample = [.. Enumerable.Range(0, (int)((count + step - 1) / step)).Select(i => value(i * step))];
        Array.Sort(sample);
        float[] distinct = [.. sample.Distinct()];
        if (distinct.Length <= size) return new(distinct);
        var sums = new double[sample.Length + 1];
        for (int i = 0; i < sample.Length; i++) sums[i + 1] = sums[i] + sample[i];
        var book = new Codebook([.. Enumerable.Range(0, size).Select(code => distinct[(long)code * (distinct.Length - 1) / (size - 1)])]);
        for (int round = 0; round < Rounds; round++) book = book.Recenter(sample, sums);
        return book;
    }

    [MethodImpl(Hot.Loop)]
    public int Encode(float value) => CountBelow(upperBounds, value);

    [MethodImpl(Hot.Inline)]
    private static int CountBelow(float[] sorted, float value)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = (low + high) >> 1;
            if (sorted[middle] < value) low = middle + 1;
            else high = middle;
        }

        return low;
    }

    private Codebook Recenter(float[] sample, double[] sums)
    {
        var means = new float[Values.Length];
        for (int code = 0, begin = 0, end; code < means.Length; code++, begin = end)
        {
            end = code < upperBounds.Length ? CountBelow(sample, upperBounds[code]) : sample.Length;
            means[code] = end > begin ? (float)((sums[end] - sums[begin]) / (end - begin)) : Values[code];
        }

        return new(means);
    }
}
