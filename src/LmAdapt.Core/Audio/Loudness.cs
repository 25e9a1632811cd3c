using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>
/// Brings samples that are far from the usual level of recorded speech to that level, in place. Others stay as they are.
/// </summary>
internal static class Loudness
{
    // Root mean squares, where 1 is full scale.
    private const double Usual = 0.04;
    private const double Faintest = 0.005;
    private const double Loudest = 1;

    /// <summary>For floating-point files on the scale of integers, which would be clipped to noise.</summary>
    public static void LowerIfBeyondScale(float[] samples)
    {
        double level = Level(samples);
        if (level > Loudest) Scale(samples, Usual / level);
    }

    /// <summary>For acoustic models that take the level as it comes, and have not learnt from faint speech.</summary>
    public static void RaiseIfFaint(float[] samples)
    {
        double level = Level(samples);
        if (level is > 0 and < Faintest) Scale(samples, Usual / level);
    }

    [MethodImpl(Hot.Loop)]
    private static double Level(float[] samples)
    {
        double squares = 0;
        foreach (float sample in samples) squares += (double)sample * sample;
        return Math.Sqrt(squares / Math.Max(1, samples.Length));
    }

    private static void Scale(float[] samples, double gain)
    {
        for (int i = 0; i < samples.Length; i++) samples[i] = (float)(samples[i] * gain);
    }
}
