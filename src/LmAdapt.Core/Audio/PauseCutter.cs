using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>A stretch of a recording that is decoded as one utterance.</summary>
/// <param name="Start">Seconds from the start of the recording.</param>
/// <param name="IsWhole">Whether the recording was short enough to stay uncut.</param>
internal sealed record AudioPiece(float[] Samples, int SampleRate, double Start, bool IsWhole)
{
    // Three steps of 16-bit audio, which leaves room for dither.
    private const float Inaudible = 1e-4f;

    public double Seconds => (double)Samples.Length / SampleRate;

    public bool IsSilent => Array.TrueForAll(Samples, sample => Math.Abs(sample) < Inaudible);
}

/// <summary>
/// Cuts a long recording into pieces that follow each other without gaps. Each cut is at the quietest place within reach, so no
/// level has to count as silence, and speech over noise or music is cut as well as it can be.
/// </summary>
internal sealed record PauseCutter
{
    /// <summary>A recording up to this long is not cut. The utterances of speech corpora stay below it.</summary>
    public const int LongestClipSeconds = 40;

    private const int FramesPerSecond = 100;

    // Below 16-bit audio's last bit. Digital silence would otherwise outweigh any real pause.
    private const double QuietestPower = 1e-9;

    // The gap before a plosive is as quiet as a pause, but not as long.
    private const int LongReach = 30;
    private const int ShortReach = 8;

    public static PauseCutter Default { get; } = new();

    public double ShortestSeconds { get; init; } = 5;

    public double LongestSeconds { get; init; } = 20;

    /// <summary>The pieces in order. No more than <see cref="LongestClipSeconds"/> of audio is held at a time.</summary>
    public IEnumerable<AudioPiece> Cut(IEnumerable<ReadOnlyMemory<float>> blocks, int sampleRate)
    {
        var waiting = new SampleQueue();
        long start = 0;
        foreach (ReadOnlyMemory<float> block in blocks)
        {
            waiting.Add(block.Span);
            while (waiting.Count > LongestClipSeconds * sampleRate) yield return Take(FindPause(waiting.Samples, sampleRate));
        }

        if (start == 0)
        {
            yield return Take(waiting.Count) with { IsWhole = true };
            yield break;
        }

        while (waiting.Count > (LongestSeconds + 1) * sampleRate) yield return Take(FindPause(waiting.Samples, sampleRate));
        yield return Take(waiting.Count);

        AudioPiece Take(int count)
        {
            var piece = new AudioPiece(waiting.Take(count), sampleRate, (double)start / sampleRate, IsWhole: false);
            start += count;
            return piece;
        }
    }

    /// <summary>
    /// The running sum of the frames' logarithmic power. A frame's mean is taken off, since an offset is no sound.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static double[] SummedLevels(ReadOnlySpan<float> samples, int frameLength, int frames)
    {
        var sums = new double[frames + 1];
        for (int frame = 0; frame < frames; frame++)
        {
            double sum = 0;
            double squares = 0;
            foreach (float sample in samples.Slice(frame * frameLength, frameLength))
            {
                sum += sample;
                squares += (double)sample * sample;
            }

            double power = (squares - (sum * sum / frameLength)) / frameLength;
            sums[frame + 1] = sums[frame] + Log10.Of(power + QuietestPower);
        }

        return sums;
    }

    private static double MeanLevel(double[] sums, int frame, int reach) => (sums[frame + reach] - sums[frame - reach]) / (2 * reach);

    /// <summary>The number of samples before the best cut.</summary>
    private int FindPause(ReadOnlySpan<float> samples, int sampleRate)
    {
        int frameLength = sampleRate / FramesPerSecond;
        int first = (int)(ShortestSeconds * FramesPerSecond);
        int last = (int)(LongestSeconds * FramesPerSecond);
        double[] sums = SummedLevels(samples, frameLength, last + LongReach);

        int best = first;
        double lowest = double.MaxValue;
        for (int frame = first; frame <= last; frame++)
        {
            double level = (2 * MeanLevel(sums, frame, LongReach)) + MeanLevel(sums, frame, ShortReach);
            if (level >= lowest) continue;
            lowest = level;
            best = frame;
        }

        return best * frameLength;
    }
}
