using LmAdapt.Speech;

namespace LmAdapt.Tests.Audio;

public sealed class PauseCutterTests
{
    [Fact]
    public void A_short_clip_stays_whole()
    {
        float[] clip = [.. Sound.Tone(200, 15), .. new float[5 * Sound.Rate], .. Sound.Tone(200, 15)];
        AudioPiece piece = Assert.Single(PauseCutter.Default.Cut([clip], Sound.Rate));
        Assert.True(piece.IsWhole);
        Assert.Equal(clip.Length, piece.Samples.Length);
    }

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(2, 0.1)]
    public void Cuts_fall_in_pauses_and_lose_no_sample(int seed, double background)
    {
        var random = new SeededRandom(seed);
        var recording = new List<float>();
        var pauses = new List<(double Start, double End)>();
        while (recording.Count < 100 * Sound.Rate)
        {
            // A phrase, with a gap as before a plosive, and then a pause.
            recording.AddRange(Sound.Noise(1 + random.Next(4), 0.5, random));
            recording.AddRange(Sound.Noise(0.08, background, random));
            recording.AddRange(Sound.Noise(1 + random.Next(4), 0.5, random));
            double start = (double)recording.Count / Sound.Rate;
            recording.AddRange(Sound.Noise(0.4, background, random));
            pauses.Add((start, start + 0.4));
        }

        float[] all = [.. recording];
        IEnumerable<ReadOnlyMemory<float>> blocks = Enumerable.Range(0, all.Length / 160).Select(i => new ReadOnlyMemory<float>(all, i * 160, 160));
        AudioPiece[] pieces = [.. PauseCutter.Default.Cut(blocks, Sound.Rate)];

        Assert.True(all.SequenceEqual(pieces.SelectMany(piece => piece.Samples)));
        Assert.All(pieces, piece => Assert.InRange(piece.Seconds, 0.5, PauseCutter.Default.LongestSeconds + 1));
        Assert.All(pieces.Skip(1), piece => Assert.Contains(pauses, pause => pause.Start < piece.Start && piece.Start < pause.End));
    }
}
