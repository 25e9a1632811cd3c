namespace LmAdapt.Text;

/// <summary>A file, or lines held in memory, that can be read more than once.</summary>
internal sealed class TextSource
{
    private readonly Func<Job, IEnumerable<TextBlock>> read;

    private TextSource(string name, string? path, TextOptions options, Func<Job, IEnumerable<TextBlock>> read)
    {
        Name = name;
        Path = path;
        Options = options;
        this.read = read;
    }

    public string Name { get; }

    public string? Path { get; }

    public TextOptions Options { get; }

    /// <summary>Why the file was left out, if it was.</summary>
    public LmAdaptException? Fault { get; private set; }

    /// <summary>
    /// Whether the user gave it with others as a folder or a wildcard, so that a file of the wrong kind is only a warning.
    /// </summary>
    private bool IsAmongOthers { get; init; }

    public static TextSource OfFile(string path, TextOptions options, bool isAmongOthers = false) =>
        new(System.IO.Path.GetFileName(path), path, options, job => TextFormats.ReadBlocks(path, options, job, isAmongOthers))
        {
            IsAmongOthers = isAmongOthers,
        };

    public static TextSource OfLines(string name, string? path, IEnumerable<TextLine> lines, TextOptions options) =>
        new(name, path, options, _ => TextBlock.Pack(lines));

    /// <summary>The text of records in memory, as rows of which the first names the columns.</summary>
    public static TextSource OfTable(string name, IReadOnlyList<DelimitedRow> rows, TextOptions options) => new(name, null, options, job =>
    {
        IEnumerable<TextLine> lines = new TableText(null, options.Columns, job) { Title = "the records", HasHeader = true }.Read(rows);
        return TextBlock.Pack(options.JoinLines ? LineJoiner.Join(lines) : lines);
    });

    /// <summary>The text as written, before normalisation.</summary>
    public IEnumerable<TextBlock> ReadBlocks(Job job) => IsAmongOthers ? ReadOrLeaveOut(job) : read(job);

    /// <summary>The block with one sentence a line, as the tokeniser takes it. The given block may be disposed.</summary>
    public TextBlock Prepare(TextBlock block)
    {
        if (Options.Verbatim) return block;
        return Options.Normalize ? Normalizer.Normalize(block, Options) : UnicodeSpaces.Flatten(block);
    }

    /// <summary>Every sentence in both spellings. A blank line gives a piece without tokens.</summary>
    public IEnumerable<TextPiece> ReadPieces(Job job) => TextBlock.Lines(ReadBlocks(job)).SelectMany(Split);

    private IEnumerable<TextPiece> Split(TextLine line) => Options.Normalize && !string.IsNullOrWhiteSpace(line.Text)
        ? Normalizer.Split(line, Options)
        : [new TextPiece(line.Number, line.Text, line.Text)];

    /// <summary>A file is read whole or not at all: a fault that shows only after some text has gone out is still an error.</summary>
    private IEnumerable<TextBlock> ReadOrLeaveOut(Job job)
    {
        const int BlocksHeldBack = 2;
        Lookahead<TextBlock> blocks;
        try
        {
            blocks = new(read(job), BlocksHeldBack);
        }
        catch (LmAdaptException error)
        {
            Fault = error;
            job.Warn($"{error.Message} The file was left out.");
            yield break;
        }

        using (blocks)
        {
            foreach (TextBlock block in blocks.All()) yield return block;
        }
    }
}

/// <summary>A sentence as it was written and as its tokens, separated by spaces.</summary>
internal readonly record struct TextPiece(long Line, string Original, string Tokens);
