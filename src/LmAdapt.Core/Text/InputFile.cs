using System.IO.Compression;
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
        using Stream content = Open(file, encoding);
        string stage = $"Reading {Path.GetFileName(path)}";
        long length = Math.Max(1, file.Length);
        var reader = new BlockReader(content, path, assumeLatin1, job);
        while (reader.Next() is { } block)
        {
            job.Progress(stage, (double)file.Position / length);
            yield return block;
        }
    }

    /// <summary>The file's lines as strings, for readers of small files.</summary>
    public static IEnumerable<TextLine> ReadLines(string path, Encoding? encoding, Job job) => TextBlock.Lines(ReadBlocks(path, encoding, job));

    private static Stream Open(FileStream file, Encoding? encoding)
    {
        bool isGzip = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        Stream content = isGzip ? new GZipStream(file, CompressionMode.Decompress) : file;
        int first = isGzip ? -1 : file.ReadByte();
        file.Position = 0;
        if (encoding is null && first is not (0xFF or 0xFE)) return content;
        using var reader = new StreamReader(content, encoding ?? Utf8Text.Encoding, true, 1 << 16, leaveOpen: true);
        return new MemoryStream(Utf8Text.Encoding.GetBytes(reader.ReadToEnd()));
    }
}
