using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>Turns several channels into one.</summary>
internal static class Channels
{
    /// <summary>Replaces interleaved channels by their mean, in place, and gives the mono samples.</summary>
    [MethodImpl(Hot.Loop)]
    public static ReadOnlyMemory<float> Mix(float[] interleaved, int count, int channels)
    {
        int frames = count / channels;
        if (channels == 1) return interleaved.AsMemory(0, frames);
        float share = 1f / channels;
        for (int frame = 0; frame < frames; frame++)
        {
            float sum = 0;
            for (int channel = 0; channel < channels; channel++) sum += interleaved[(frame * channels) + channel];
            interleaved[frame] = sum * share;
        }

        return interleaved.AsMemory(0, frames);
    }
}
