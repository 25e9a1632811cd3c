using static System.FormattableString;

namespace LmAdapt.Speech;

/// <summary>Reads any audio file as mono samples between -1 and 1, at the rate that the caller wants.</summary>
internal static class AudioReader
{
    public const int SpeechRate = 16000;

    private const int LowestRate = 1000;
    private const int HighestRate = 1_000_000;

    /// <summary>The whole file at once, for short clips.</summary>
    public static float[] ReadAll(string path, int sampleRate, Job job)
    {
        var all = new SampleQueue();
        foreach (ReadOnlyMemory<float> block in Read(path, sampleRate, job)) all.Add(block.Span);
        return all.Take(all.Count);
    }

    /// <summary>The samples in blocks, each valid until the next. Memory does not grow with the file.</summary>
    /// <param name="onProgress">Gets the share of the file that has been read.</param>
    public static IEnumerable<ReadOnlyMemory<float>> Read(string path, int sampleRate, Job job, Action<double>? onProgress = null)
    {
        using var source = new AudioSource(path, sampleRate, job);
        if (source.Length == 0) throw new LmAdaptException("EmptyAudio", "The file is empty. Record or copy it again.", path);

        Resampler? resampler = null;
        foreach (AudioBlock block in AudioFormats.Read(source))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (block.Samples.IsEmpty) continue;

            // Files that were joined end to end may change their rate on the way.
            if (resampler?.SourceRate != block.SampleRate)
            {
                if (block.SampleRate is < LowestRate or > HighestRate)
                {
                    throw source.Damaged(Invariant($"it claims a sample rate of {block.SampleRate} Hz"));
                }

                if (resampler is not null) yield return resampler.Finish();
                resampler = new Resampler(block.SampleRate, sampleRate);
            }

            onProgress?.Invoke(source.ShareDone);
            yield return resampler.Convert(block.Samples);
        }

        if (resampler is null) throw new LmAdaptException("EmptyAudio", "The file holds no samples. Record or copy it again.", path);
        yield return resampler.Finish();
    }
}
