namespace LmAdapt.Text;

/// <summary>
/// Refuses a compressed file that expands beyond <see cref="InputLimits.Expansion"/>. Making words of a gigabyte takes
/// minutes and unpacking it seconds, so a file that starts to expand as no text does is first unpacked just to be measured.
/// </summary>
/// <param name="compressed">The part of <paramref name="file"/> that the decompressor reads.</param>
internal sealed class ExpansionGuard(Compression kind, Stream file, PeekedStream compressed, string path, long limit, Job job)
{
    private const long SuspiciousSize = 4 << 20;
    private const int SuspiciousRatio = 50;

    private bool isMeasured;

    /// <summary>Call with the number of bytes that have come out so far.</summary>
    public void Check(long expanded)
    {
        // A pipe has no size, and cannot be read twice.
        if (!file.CanSeek && expanded > InputLimits.Expansion(compressed.BytesRead)) throw InputLimits.ExpansionTooLarge(path);
        if (isMeasured || !file.CanSeek || expanded < Math.Max(SuspiciousSize, compressed.BytesRead * SuspiciousRatio)) return;
        isMeasured = true;
        Measure();
    }

    private void Measure()
    {
        long position = file.Position;
        file.Position = 0;
        using (var content = new DecompressedStream(kind, new PeekedStream(file), path, limit))
        {
            var chunk = new byte[1 << 20];
            while (content.Read(chunk, 0, chunk.Length) > 0) job.Progress("Measuring an archive", (double)file.Position / file.Length);
        }

        file.Position = position;
    }
}
