using LmAdapt.Speech;

namespace LmAdapt.Tests.Audio;

public sealed class ResamplerTests
{
    [Theory]
    [InlineData(44100, 7000)]
    [InlineData(48000, 300)]
    [InlineData(8000, 3500)]
    [InlineData(22051, 2000)]
    public void A_tone_becomes_the_same_tone_at_the_new_rate(int rate, double hertz)
    {
        float[] converted = Convert(Sound.Tone(hertz, 1, rate), rate, blockLength: 1000);
        Assert.Equal(Sound.Rate, converted.Length);
        Assert.InRange(Sound.Agreement(Sound.Tone(hertz, 1), converted), 60, 1000);
    }

    [Theory]
    [InlineData(8300)]
    [InlineData(15000)]
    public void A_tone_that_the_new_rate_cannot_hold_is_removed(double hertz)
    {
        float[] converted = Convert(Sound.Tone(hertz, 1, 44100), 44100, blockLength: 1000);
        Assert.InRange(converted.Skip(400).Take(15000).Max(Math.Abs), 0, 0.5 * Math.Pow(10, -68 / 20.0));
    }

    [Fact]
    public void The_length_of_the_blocks_changes_nothing()
    {
        float[] noise = Sound.Noise(0.3, 0.5, new SeededRandom(1));
        Assert.Equal(Convert(noise, 44100, blockLength: noise.Length), Convert(noise, 44100, blockLength: 7));
    }

    private static float[] Convert(float[] samples, int rate, int blockLength)
    {
        var resampler = new Resampler(rate, Sound.Rate);
        var converted = new List<float>();
        for (int start = 0; start < samples.Length; start += blockLength)
        {
            converted.AddRange(resampler.Convert(samples.AsMemory(start, Math.Min(blockLength, samples.Length - start))).ToArray());
        }

        return [.. converted, .. resampler.Finish().ToArray()];
    }
}
