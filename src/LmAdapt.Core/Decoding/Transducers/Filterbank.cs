using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>
/// Log mel energies as icefall's models are trained on them: Kaldi's filterbank with 25 ms frames every 10 ms, no dither,
/// mirrored edges, and filters from 20 Hz to 400 Hz below half the sample rate. Samples lie between -1 and 1.
/// </summary>
internal sealed class Filterbank
{
    public const int FramesPerSecond = 100;

    private const double FrameSeconds = 0.025;
    private const double LowestHertz = 20;
    private const double HertzBelowNyquist = 400;
    private const double PreEmphasis = 0.97;
    private const double PoveyExponent = 0.85;
    private const double LeastEnergy = 1.1920929e-7;

    private readonly int shift;
    private readonly double[] window;
    private readonly PowerSpectrum spectrum;
    private readonly Filter[] filters;

    public Filterbank(int sampleRate, int width)
    {
        shift = sampleRate / FramesPerSecond;
        int length = (int)(sampleRate * FrameSeconds);
        window = [.. Enumerable.Range(0, length).Select(i => Math.Pow(0.5 - (0.5 * Math.Cos(2 * Math.PI * i / (length - 1))), PoveyExponent))];
        spectrum = new(1 << Bits.Needed(length - 1));
        filters = [.. Enumerable.Range(0, width).Select(index => Triangle(index, width, sampleRate))];
    }

    /// <summary>The numbers in a frame.</summary>
    public int Width => filters.Length;

    /// <summary>The frames, one after the other.</summary>
    [MethodImpl(Hot.Loop)]
    public float[] Compute(ReadOnlySpan<float> samples)
    {
        int frames = (samples.Length + (shift / 2)) / shift;
        var features = new float[frames * Width];
        var frame = new double[spectrum.Size];
        var scratch = new double[spectrum.Size];
        var power = new double[spectrum.Size / 2];
        for (int t = 0; t < frames; t++)
        {
            Cut(samples, (t * shift) + (shift / 2) - (window.Length / 2), frame);
            spectrum.Compute(frame, scratch, power);
            for (int i = 0; i < filters.Length; i++) features[(t * Width) + i] = filters[i].LogEnergy(power);
        }

        return features;
    }

    private static double Mel(double hertz) => 1127 * Math.Log(1 + (hertz / 700));

    private static int Mirror(int at, int length)
    {
        while (at < 0 || at >= length) at = at < 0 ? -at - 1 : (2 * length) - 1 - at;
        return at;
    }

    // Takes one frame, removes its mean, stresses the high frequencies and tapers the ends.
    [MethodImpl(Hot.Loop)]
    private void Cut(ReadOnlySpan<float> samples, int first, double[] frame)
    {
        bool isInside = first >= 0 && first + window.Length <= samples.Length;
        double sum = 0;
        for (int i = 0; i < window.Length; i++)
        {
            frame[i] = samples[isInside ? first + i : Mirror(first + i, samples.Length)];
            sum += frame[i];
        }

        double mean = sum / window.Length;
        double previous = frame[0] - mean;
        for (int i = 0; i < window.Length; i++)
        {
            double current = frame[i] - mean;
            frame[i] = (current - (PreEmphasis * previous)) * window[i];
            previous = current;
        }
    }

    private Filter Triangle(int index, int width, int sampleRate)
    {
        double lowest = Mel(LowestHertz);
        double step = (Mel((sampleRate / 2.0) - HertzBelowNyquist) - lowest) / (width + 1);
        double centre = lowest + ((index + 1) * step);
        double[] weights = [.. Enumerable.Range(0, spectrum.Size / 2)
            .Select(bin => 1 - (Math.Abs(Mel((double)bin * sampleRate / spectrum.Size) - centre) / step))];
        return new(Array.FindIndex(weights, weight => weight > 0), Array.FindAll(weights, weight => weight > 0));
    }

    private readonly record struct Filter(int FirstBin, double[] Weights)
    {
        [MethodImpl(Hot.Inline)]
        public float LogEnergy(double[] power)
        {
            double[] weights = Weights;
            double energy = 0;
            for (int i = 0; i < weights.Length; i++) energy += weights[i] * power[FirstBin + i];
            return (float)Log10.Ln(Math.Max(energy, LeastEnergy));
        }
    }
}
