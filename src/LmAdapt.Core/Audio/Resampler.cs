using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LmAdapt.Speech;

/// <summary>
/// Changes the sample rate of a stream without delaying it, by a sinc under a Kaiser window that is stored for each
/// position between two source samples (Smith and Gossett, 1984). It is flat to 93% of the lower Nyquist frequency, and
/// about 70 dB down from 103%.
/// </summary>
internal sealed class Resampler
{
    private const int ZeroCrossings = 48;
    private const double Cutoff = 0.98;
    private const double KaiserBeta = 7;

    // Common pairs of rates need fewer. For the others, a sample's time is rounded down to the nearest of these.
    private const int MostPhases = 1024;
    private const int TapsPerStep = 16;
    private const int MostCachedFilters = 8;

    // A folder of clips would otherwise spend more time on making the filter than on using it.
    private static readonly ConcurrentDictionary<(int Source, int Target), float[]> Filters = new();

    private readonly int targetRate;
    private readonly int phases;
    private readonly int taps;
    private readonly float[] filter = [];
    private readonly SampleQueue pending = new();
    private float[] output = [];

    // The next output's time after the first pending window, in units of one source sample divided by the target rate.
    private long time;

    public Resampler(int sourceRate, int targetRate)
    {
        SourceRate = sourceRate;
        this.targetRate = targetRate;
        if (sourceRate == targetRate) return;

        double bandwidth = Cutoff * Math.Min(1, (double)targetRate / sourceRate);
        phases = Math.Min(MostPhases, targetRate / GreatestCommonDivisor(sourceRate, targetRate));
        taps = TapsPerStep * (int)Math.Ceiling(2 * ZeroCrossings / bandwidth / TapsPerStep);
        if (Filters.Count > MostCachedFilters) Filters.Clear();
        filter = Filters.GetOrAdd((sourceRate, targetRate), _ => MakeFilter(bandwidth));
        pending.Add(new float[TapsBefore]);
    }

    public int SourceRate { get; }

    private int TapsBefore => (taps / 2) - 1;

    /// <summary>The output that these samples complete. It is valid until the next call.</summary>
    public ReadOnlyMemory<float> Convert(ReadOnlyMemory<float> samples)
    {
        if (SourceRate == targetRate) return samples;
        pending.Add(samples.Span);
        long most = ((long)pending.Count * targetRate / SourceRate) + 1;
        if (output.Length < most) output = new float[most];

        int count = Filter();
        int used = (int)(time / targetRate);
        pending.Drop(used);
        time -= (long)used * targetRate;
        return output.AsMemory(0, count);
    }

    /// <summary>The output that was waiting for later samples.</summary>
    public ReadOnlyMemory<float> Finish() => Convert(new float[taps / 2]);

    private static int GreatestCommonDivisor(int first, int second) =>
        second == 0 ? first : GreatestCommonDivisor(second, first % second);

    /// <summary>The modified Bessel function of order zero, by its series.</summary>
    private static double Bessel(double x)
    {
        double sum = 1;
        double term = 1;
        for (int k = 1; k < 24; k++)
        {
            term *= x * x / (4 * k * k);
            sum += term;
        }

        return sum;
    }

    private float[] MakeFilter(double bandwidth)
    {
        var weights = new float[phases * taps];
        double scale = bandwidth / Bessel(KaiserBeta);
        for (int phase = 0; phase < phases; phase++)
        {
            for (int tap = 0; tap < taps; tap++)
            {
                double distance = tap - TapsBefore - ((double)phase / phases);
                double angle = Math.PI * bandwidth * distance;
                double sinc = angle == 0 ? 1 : Math.Sin(angle) / angle;
                double edge = distance / (taps / 2);
                double window = Bessel(KaiserBeta * Math.Sqrt(1 - (edge * edge)));
                weights[(phase * taps) + tap] = (float)(scale * sinc * window);
            }
        }

        return weights;
    }

    // Vectors of a fixed width add in the same order on every processor.
    [MethodImpl(Hot.Loop)]
    private int Filter()
    {
        ReadOnlySpan<float> samples = pending.Samples;
        int count = 0;
        for (; (time / targetRate) + taps <= samples.Length; time += SourceRate)
        {
            int phase = (int)(time % targetRate * phases / targetRate);
            ReadOnlySpan<Vector4> window = MemoryMarshal.Cast<float, Vector4>(samples.Slice((int)(time / targetRate), taps));
            ReadOnlySpan<Vector4> weights = MemoryMarshal.Cast<float, Vector4>(filter.AsSpan(phase * taps, taps));
            Vector4 even = Vector4.Zero;
            Vector4 odd = Vector4.Zero;
            for (int i = 0; i < window.Length; i += 4)
            {
                even += (window[i] * weights[i]) + (window[i + 2] * weights[i + 2]);
                odd += (window[i + 1] * weights[i + 1]) + (window[i + 3] * weights[i + 3]);
            }

            Vector4 sum = even + odd;
            output[count++] = sum.X + sum.Y + sum.Z + sum.W;
        }

        return count;
    }
}
