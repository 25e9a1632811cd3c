namespace LmAdapt.Text;

/// <summary>What a format is told by: a file's name and its first lines.</summary>
internal sealed class FileHead
{
    /// <summary>Enough lines to pass a header of comments.</summary>
    public const int MostLines = 64;

    private const int LongestLine = 2000;

    private static readonly string[] CompressedExtensions = [".gz", ".bz2", ".xz", ".zst"];

    private FileHead(string path, List<TextLine> lines)
    {
        Path = path;
        Name = NameOf(path);
        Extension = ExtensionOf(path);
        Lines = lines;
        Filled = [.. lines.Select(line => line.Text.Trim()).Where(line => line.Length > 0)];
    }

    public string Path { get; }

    /// <summary>The file's name in lower case, without a compressor's extension.</summary>
    public string Name { get; }

    /// <summary>The extension of <see cref="Name"/> with its dot, or an empty string.</summary>
    public string Extension { get; }

    public IReadOnlyList<TextLine> Lines { get; }

    /// <summary>The lines that are not blank, trimmed.</summary>
    public IReadOnlyList<string> Filled { get; }

    public static FileHead Of(string path, IEnumerable<TextLine> lines) => new(path, [.. lines.Take(MostLines)]);

    /// <summary>The head of a file's first block, which is left as it is.</summary>
    public static FileHead Of(string path, TextBlock first)
    {
        var lines = new List<TextLine>();
        ReadOnlySpan<byte> rest = first.Bytes;
        while (!rest.IsEmpty && lines.Count < MostLines)
        {
            int end = rest.IndexOf((byte)'\n');
            lines.Add(new(lines.Count + 1, Ends(rest.Slice(0, end))));
            rest = rest.Slice(end + 1);
        }

        return new(path, lines);
    }

    /// <inheritdoc cref="Extension"/>
    public static string ExtensionOf(string path)
    {
        string name = NameOf(path);
        int dot = name.LastIndexOf('.');
        return dot < 0 ? "" : name.Substring(dot);
    }

    public bool HasExtension(params string[] extensions) => Array.IndexOf(extensions, Extension) >= 0;

    private static string NameOf(string path)
    {
        string name = path.Substring(path.LastIndexOfAny(['/', System.IO.Path.DirectorySeparatorChar]) + 1).ToLowerInvariant();
        string? compressed = Array.Find(CompressedExtensions, extension => name.EndsWith(extension, StringComparison.Ordinal));
        return name.Substring(0, name.Length - (compressed?.Length ?? 0));
    }

    // Formats show at the ends of lines, so the middle of a long one is left out.
    private static string Ends(ReadOnlySpan<byte> line)
    {
        const int Half = LongestLine / 2;
        if (line.Length <= LongestLine) return Utf8Text.Encoding.GetString(line);
        return Utf8Text.Encoding.GetString(line.Slice(0, Half)) + Utf8Text.Encoding.GetString(line.Slice(line.Length - Half));
    }
}
