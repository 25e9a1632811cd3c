using LmAdapt.Speech;

namespace LmAdapt.Tests.Audio;

/// <summary>Makes sounds and compares them.</summary>
internal static class Sound
{
    public const int Rate = AudioReader.SpeechRate;

    public static float[] Tone(double hertz, double seconds, int rate = Rate) =>
        [.. Enumerable.Range(0, (int)(seconds * rate)).Select(i => (float)(0.5 * Math.Sin(2 * Math.PI * hertz * i / rate)))];

    public static float[] Noise(double seconds, double level, SeededRandom random) =>
        [.. Enumerable.Range(0, (int)(seconds * Rate)).Select(_ => (float)(level * (random.Next(2001) - 1000) / 1000))];

    public static byte[] Wave(float[] samples, int rate = Rate)
    {
        using var file = new MemoryStream();
        WaveFormat.Write(file, samples, rate);
        return file.ToArray();
    }

    /// <summary>How many decibels the difference lies below the expected sound, away from the ends.</summary>
    public static double Agreement(float[] expected, float[] actual)
    {
        const int Margin = 400;
        double signal = 0;
        double noise = 1e-20;
        for (int i = Margin; i < Math.Min(expected.Length, actual.Length) - Margin; i++)
        {
            signal += expected[i] * expected[i];
            noise += Math.Pow(expected[i] - actual[i], 2);
        }

        return 10 * Math.Log10(signal / noise);
    }
}
