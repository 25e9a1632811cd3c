using System.Text;

namespace LmAdapt.Text;

/// <summary>An open file that formats look at, and that one of them then reads: as lines, as bytes or as a zip package.</summary>
internal sealed class DocumentFile : IDisposable
{
    private readonly FileStream stream;
    private readonly TextDecoding decoding;
    private FileContent? content;
    private Lookahead<TextBlock>? blocks;
    private FileHead? head;
    private Stream? whole;
    private ZipPackage? package;

    public DocumentFile(string path, TextDecoding decoding, Job job)
    {
        Path = path;
        Job = job;
        this.decoding = decoding;
        stream = InputPath.OpenRead(path);
    }

    public string Path { get; }

    public Job Job { get; }

    /// <summary>The format that the user named.</summary>
    public TextFormat NamedFormat { get; init; }

    /// <summary>The names or numbers of the columns that the user wants of a table.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Whether the text will be normalised, so that a format with two spellings should give the written one.</summary>
    public bool WantsWrittenForm { get; init; }

    /// <summary>Whether the file came with the rest of its folder.</summary>
    public bool IsAmongOthers { get; init; }

    public ReadOnlySpan<byte> FirstBytes => Content.FirstBytes;

    /// <summary>The name and the first lines. Asking for them refuses a file that is not text.</summary>
    public FileHead Head => head ??= Blocks.First is [var first] ? FileHead.Of(Path, first) : FileHead.Of(Path, []);

    /// <summary>The first block of lines, in UTF-8.</summary>
    public ReadOnlySpan<byte> FirstBlock => Blocks.First is [var first] ? first.Bytes : [];

    /// <summary>The file as a zip package, or null if it is none.</summary>
    public ZipPackage? Package => BinaryKinds.IsZip(FirstBytes) ? package ??= new(Seekable(), Path, Job) : null;

    private FileContent Content => content ??= new(stream, Path, Job);

    private Lookahead<TextBlock> Blocks => blocks ??= new(Content.ReadBlocks(decoding), 1);

    public IEnumerable<TextBlock> ReadBlocks() => Blocks.All();

    public IEnumerable<TextLine> ReadLines()
    {
        // The first block's buffer is used again once its lines are out.
        _ = Head;
        return TextBlock.Lines(ReadBlocks());
    }

    /// <summary>All the lines as one string, for a parser that needs them together.</summary>
    public string ReadText() => Join(ReadLines(), Path);

    /// <summary>The bytes from the start, as a stream that belongs to this file.</summary>
    public Stream Seekable()
    {
        whole ??= Content.ReadWhole();
        whole.Position = 0;
        return whole;
    }

    /// <summary>All that a reader finds in the <see cref="Package"/>, or a clear error.</summary>
    public List<T> ReadPackage<T>(Func<ZipPackage, IEnumerable<T>> read)
    {
        ZipPackage zip = Package ?? throw DocumentFaults.NotOfFormat(this);
        zip.CheckSize();
        Job.Progress($"Reading {System.IO.Path.GetFileName(Path)}");
        return DocumentFaults.Guard(Path, () => read(zip).ToList());
    }

    public byte[] ReadBytes()
    {
        Stream bytes = Seekable();
        if (bytes.Length > InputLimits.LargestDocument) throw InputLimits.DocumentTooLarge(Path);
        using var reader = new BinaryReader(bytes, Utf8Text.Encoding, leaveOpen: true);
        return reader.ReadBytes((int)bytes.Length);
    }

    public static string Join(IEnumerable<TextLine> lines, string path)
    {
        var text = new StringBuilder();
        foreach (TextLine line in lines)
        {
            if (text.Length + line.Text.Length > InputLimits.LongestPage)
            {
                string message = $"The file is longer than {InputLimits.LongestPage >> 20} million characters. Split it.";
                throw new LmAdaptException("PageTooLarge", message, path, line.Number);
            }

            text.Append(line.Text).Append('\n');
        }

        return text.ToString();
    }

    public void Dispose()
    {
        package?.Dispose();
        blocks?.Dispose();
        content?.Dispose();
        stream.Dispose();
    }
}
