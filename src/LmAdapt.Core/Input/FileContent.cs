using System.Text;

namespace LmAdapt.Text;

/// <summary>
/// What a file holds once its compression is undone. Its first bytes can be looked at before it is read, once, as text or as
/// a whole, so a named pipe serves as well as a file. The stream stays open.
/// </summary>
internal sealed class FileContent : IDisposable
{
    private readonly Stream file;
    private readonly string path;
    private readonly Job job;
    private readonly DecompressedStream? expanded;
    private readonly PeekedStream content;

    public FileContent(Stream file, string path, Job job)
    {
        this.file = file;
        this.path = path;
        this.job = job;
        content = Peek(file);
        Compression kind = DecompressedStream.Detect(content.Head);
        if (kind == Compression.None) return;
        long limit = file.CanSeek ? InputLimits.Expansion(file.Length) : long.MaxValue;
        expanded = new(kind, content, path, limit)
        {
            Guard = new(kind, file, content, path, limit, job),
            OnTrailingBytes = WarnOfTrailingBytes,
        };
        content = Peek(expanded);
    }

    public ReadOnlySpan<byte> FirstBytes => content.Head;

    /// <summary>The content in blocks of whole lines.</summary>
    public IEnumerable<TextBlock> ReadBlocks(TextDecoding decoding)
    {
        Encoding encoding = decoding.Choose(FirstBytes, path, job);
        Stream utf8 = encoding is UTF8Encoding ? content : new TranscodingStream(content, encoding);
        var reader = new BlockReader(utf8, path, encoding, decoding, job);
        string stage = $"Reading {path.Substring(path.LastIndexOfAny(['/', '\\']) + 1)}";
        long length = file.CanSeek ? file.Length : 0;
        while (reader.Next() is { } block)
        {
            job.Progress(stage, length > 0 ? (double)file.Position / length : double.NaN);
            yield return block;
        }
    }

    /// <summary>The content as a stream that can seek, for formats that keep their index at the end.</summary>
    public Stream ReadWhole()
    {
        if (expanded is null && file.CanSeek)
        {
            file.Position = 0;
            return file;
        }

        var whole = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (int read; (read = content.Read(chunk, 0, chunk.Length)) > 0;)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (whole.Length + read > InputLimits.LargestDocument) throw InputLimits.DocumentTooLarge(path);
            whole.Write(chunk, 0, read);
        }

        whole.Position = 0;
        return whole;
    }

    public void Dispose() => expanded?.Dispose();

    private void WarnOfTrailingBytes() => Guess.Aloud(
        job, path, "Other bytes follow the gzip data, and were left out.", "If they are a damaged part of it, copy or download it again.");

    private PeekedStream Peek(Stream stream)
    {
        try
        {
            return new(stream);
        }
        catch (IOException error)
        {
            throw InputFile.ReadFailed(error, path);
        }
    }
}
