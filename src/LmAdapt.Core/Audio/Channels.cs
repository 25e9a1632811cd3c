using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>Turns several channels into one.</summary>
internal static class Channels
{
    // How much stronger the difference of two channels must be than their sum for one to count as inverted.
    // This allows their gains to differ by a decibel. Different sounds that are out of phase for a moment stay below it.
    private const float InversionRatio = 200;

    /// <summary>Replaces interleaved channels by their mean, in place, and gives the mono samples.</summary>
    [MethodImpl(Hot.Loop)]
    public static ReadOnlyMemory<float> Mix(float[] interleaved, int count, int channels)
    {
        int frames = count / channels;
        if (channels == 1) return interleaved.AsMemory(0, frames);
        if (channels == 2 && IsOneInverted(interleaved, frames))
        {
            for (int frame = 0; frame < frames; frame++) interleaved[(2 * frame) + 1] *= -1;
        }

        float share = 1f / channels;
        for (int frame = 0; frame < frames; frame++)
        {
            float sum = 0;
            for (int channel = 0; channel < channels; channel++) sum += interleaved[(frame * channels) + channel];
            interleaved[frame] = sum * share;
        }

        return interleaved.AsMemory(0, frames);
    }

    /// <summary>
    /// A balanced microphone in a stereo socket records the same sound with opposite signs, whose mean is silence.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static bool IsOneInverted(float[] stereo, int frames)
    {
        float sums = 0;
        float differences = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            float left = stereo[2 * frame];
            float right = stereo[(2 * frame) + 1];
            sums += (left + right) * (left + right);
            differences += (left - right) * (left - right);
        }

        return differences > InversionRatio * sums;
    }
}
