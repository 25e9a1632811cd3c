using System.Text;

namespace LmAdapt.Text;

/// <summary>The input layer that every reader of text shares: it undoes compression and encoding, and gives UTF-8 lines.</summary>
internal static class InputFile
{
    /// <summary>The file in blocks of whole lines. Dispose each block to let its buffer be used again.</summary>
    /// <param name="assumeLatin1">For models and counts: bytes that are not UTF-8 are a warning, and no word is changed.</param>
    /// <param name="importer">The cmdlet whose -Encoding reaches this reader, if there is one. An error names it as a cure.</param>
    public static IEnumerable<TextBlock> ReadBlocks(
        string path, Encoding? encoding, Job job, bool assumeLatin1 = false, string? importer = null)
    {
        using FileStream file = InputPath.OpenRead(path);
        foreach (TextBlock block in ReadBlocks(file, path, encoding, job, assumeLatin1, importer)) yield return block;
    }

    /// <summary>The same for a stream, which stays open. Messages call it <paramref name="path"/>.</summary>
    public static IEnumerable<TextBlock> ReadBlocks(
        Stream stream, string path, Encoding? encoding, Job job, bool assumeLatin1 = false, string? importer = null)
    {
        using var content = new FileContent(stream, path, job);
        var decoding = new TextDecoding(encoding, importer) { AssumeLatin1 = assumeLatin1, Verbatim = assumeLatin1 };
        foreach (TextBlock block in content.ReadBlocks(decoding)) yield return block;
    }

    /// <summary>The file's lines as strings, for readers of small files.</summary>
    public static IEnumerable<TextLine> ReadLines(string path, Encoding? encoding, Job job, string? importer = null) =>
        TextBlock.Lines(ReadBlocks(path, encoding, job, importer: importer));

    public static LmAdaptException ReadFailed(IOException error, string path, long line = 0) =>
        new("ReadFailed", $"The file cannot be read from here on. Copy it again. {error.Message}", path, line, error);
}
