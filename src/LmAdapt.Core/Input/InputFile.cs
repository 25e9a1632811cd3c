using System.Text;

namespace LmAdapt.Text;

/// <summary>The input layer that every reader of text shares: it undoes compression and encoding, and gives UTF-8 lines.</summary>
internal static class InputFile
{
    /// <summary>
    /// The file in blocks of whole lines. Bytes that are not UTF-8 are an error, unless <paramref name="assumeLatin1"/>
    /// makes them a warning. Dispose each block to let its buffer be used again.
    /// </summary>
    public static IEnumerable<TextBlock> ReadBlocks(string path, Encoding? encoding, Job job, bool assumeLatin1 = false)
    {
        using FileStream file = InputPath.OpenRead(path);
        string stage = $"Reading {Path.GetFileName(path)}";
        long length = file.CanSeek ? file.Length : 0;
        foreach (TextBlock block in ReadBlocks(file, path, encoding, job, assumeLatin1))
        {
            job.Progress(stage, length > 0 ? (double)file.Position / length : double.NaN);
            yield return block;
        }
    }

    /// <summary>The same for a stream, which stays open. Messages call it <paramref name="path"/>.</summary>
    public static IEnumerable<TextBlock> ReadBlocks(Stream stream, string path, Encoding? encoding, Job job, bool assumeLatin1 = false)
    {
        PeekedStream content = Peek(stream, path);
        Compression kind = DecompressedStream.Detect(content.Head);
        long limit = stream.CanSeek ? Math.Max(InputLimits.FreeExpansion, stream.Length * InputLimits.ExpansionRatio) : long.MaxValue;
        using DecompressedStream? expanded = kind == Compression.None ? null : new(kind, content, path, limit);
        if (expanded is not null) content = Peek(expanded, path);
        encoding = ChooseEncoding(content.Head, encoding, path, job);
        var reader = new BlockReader(encoding is UTF8Encoding ? content : new TranscodingStream(content, encoding), path, encoding, assumeLatin1, job);
        while (reader.Next() is { } block) yield return block;
    }

    /// <summary>The file's lines as strings, for readers of small files.</summary>
    public static IEnumerable<TextLine> ReadLines(string path, Encoding? encoding, Job job) => TextBlock.Lines(ReadBlocks(path, encoding, job));

    public static LmAdaptException ReadFailed(IOException error, string path, long line = 0) =>
        new("ReadFailed", $"The file cannot be read from here on. Copy it again. {error.Message}", path, line, error);

    private static PeekedStream Peek(Stream stream, string path)
    {
        try
        {
            return new(stream);
        }
        catch (IOException error)
        {
            throw ReadFailed(error, path);
        }
    }

    private static Encoding ChooseEncoding(ReadOnlySpan<byte> head, Encoding? given, string path, Job job)
    {
        if (TextEncodings.OfByteOrderMark(head) is { } marked) return marked;
        if (given is UnicodeEncoding or UTF32Encoding) return given;
        if (TextEncodings.OfZeroBytes(head) is { } wide)
        {
            job.Warn($"{path}: The file has no byte-order mark, and was read as {wide.WebName}. If that is wrong, give -Encoding.");
            return wide;
        }

        BinaryKinds.Refuse(head, path);
        if (given is not (null or UTF8Encoding) && TextEncodings.IsSurelyUtf8(head))
        {
            job.Warn($"{path}: The file looks like UTF-8, but was read as {given.WebName}. If its accents come out wrong, leave -Encoding out.");
        }

        return given ?? TextEncodings.OfMarkup(head) ?? Utf8Text.Encoding;
    }
}
