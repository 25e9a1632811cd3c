namespace LmAdapt.Text;

internal enum Compression
{
    None,
    Gzip,
    Bzip2,
    Xz,
    Zstandard,
}

/// <summary>The decompressors that .NET lacks.</summary>
internal interface IDecompressor
{
    /// <summary>The content of all the streams that <paramref name="compressed"/> holds, which stays open.</summary>
    Stream Open(Compression kind, Stream compressed);
}

/// <summary>
/// The content of a compressed file. Any fault in it, and expansion beyond <paramref name="limit"/> bytes, is a clear error.
/// </summary>
internal sealed class DecompressedStream(Compression kind, Stream compressed, string path, long limit) : ForwardStream
{
    private Stream? content;
    private long total;

    /// <summary>Finds out early whether the limit will be passed.</summary>
    public ExpansionGuard? Guard { get; init; }

    /// <summary>Called if other bytes follow gzip data. They are left out.</summary>
    public Action? OnTrailingBytes { get; init; }

    public static Compression Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => Compression.Gzip,
        [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39, 0x31, 0x41, 0x59, ..] or [0x42, 0x5A, 0x68, _, 0x17, 0x72, ..] => Compression.Bzip2,
        [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => Compression.Xz,
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Compression.Zstandard,
        _ => Compression.None,
    };

    public override int Read(byte[] buffer, int offset, int count)
    {
        content ??= kind == Compression.Gzip
            ? new CheckedGzipStream(compressed, () => OnTrailingBytes?.Invoke())
            : LibraryBridge.Create<IDecompressor>("Decompressor").Open(kind, compressed);
        int read;
        try
        {
            read = content.Read(buffer, offset, count);
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException)
        {
            string message = $"The {kind} file is damaged, or was packed with an option that cannot be read here, such as xz --delta. "
                + "Unpack it with the program that packed it.";
            throw new LmAdaptException("UnsupportedArchive", message, path, inner: error);
        }
        catch (Exception error) when (error is not (LmAdaptException or OperationCanceledException))
        {
            // Decompressors meet damage with exceptions of every type.
            throw new LmAdaptException("DamagedArchive", $"The {kind} file is damaged or cut short. Copy or download it again.", path, inner: error);
        }

        total += read;
        if (total > limit) throw InputLimits.ExpansionTooLarge(path);
        Guard?.Check(total);
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        content?.Dispose();
        base.Dispose(disposing);
    }
}
