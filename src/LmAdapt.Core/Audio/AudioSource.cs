namespace LmAdapt.Speech;

/// <summary>Mono samples between -1 and 1, as a format's reader gives them. They are valid until its next block.</summary>
internal readonly record struct AudioBlock(ReadOnlyMemory<float> Samples, int SampleRate);

/// <summary>An open audio file, with what a format's reader needs to decode it and to report on it.</summary>
internal sealed class AudioSource : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly Stream file;
    private byte[] buffer = new byte[BufferBytes];
    private int start;
    private int end;

    public AudioSource(string path, int wantedRate, Job job)
    {
        Path = path;
        WantedRate = wantedRate;
        Job = job;
        file = InputPath.OpenRead(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new LmAdaptException("ReadFailed", "This is a pipe or a device. Save the audio to a file first.", path);
        }

        Length = file.Length;
    }

    public string Path { get; }

    /// <summary>
    /// The rate that the samples will be converted to. A reader that can decode at this rate saves the conversion.
    /// </summary>
    public int WantedRate { get; }

    public Job Job { get; }

    public long Length { get; }

    public long Position { get; private set; }

    /// <summary>How much of the file is decoded, if a reader knows that better than <see cref="Position"/> does.</summary>
    public double? ReportedShare { get; set; }

    public double ShareDone => Math.Min(1, ReportedShare ?? (double)Position / Length);

    /// <summary>The next bytes, without moving on; fewer only at the end of the file. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count) Fill(count);
        return buffer.AsSpan(start, Math.Min(count, end - start));
    }

    public void Skip(long count) => Seek(Position + count);

    public void Seek(long position)
    {
        position = Math.Min(position, Length);
        long inBuffer = start + (position - Position);
        Position = position;
        if (inBuffer >= 0 && inBuffer <= end)
        {
            start = (int)inBuffer;
            return;
        }

        start = 0;
        end = 0;
        file.Position = position;
    }

    public void WarnCutShort() =>
        Job.Warn($"{Path}: The file is cut short. The audio that it holds is used; copy the file again to get the rest.");

    public void WarnDamaged() =>
        Job.Warn($"{Path}: Damaged parts of the audio were left out, so words may be missing and later times may be early.");

    public LmAdaptException Damaged(string reason, Exception? inner = null) =>
        new("DamagedAudio", $"The audio is damaged: {reason}. Copy or record it again.", Path, inner: inner);

    public void Dispose() => file.Dispose();

    private void Fill(int count)
    {
        Job.Cancellation.ThrowIfCancellationRequested();
        byte[] target = count > buffer.Length ? new byte[2 * count] : buffer;
        Buffer.BlockCopy(buffer, start, target, 0, end - start);
        buffer = target;
        end -= start;
        start = 0;
        try
        {
            while (end < count)
            {
                int read = file.Read(buffer, end, buffer.Length - end);
                if (read == 0) return;
                end += read;
            }
        }
        catch (IOException error)
        {
            throw new LmAdaptException("ReadFailed", $"The file cannot be read. {error.Message}", Path, inner: error);
        }
    }
}
