namespace LmAdapt.Text;

/// <summary>A file, or lines held in memory, that can be read more than once.</summary>
internal sealed class TextSource
{
    private readonly Func<Job, IEnumerable<TextBlock>> read;

    private TextSource(string name, string? path, TextOptions options, Func<Job, IEnumerable<TextBlock>> read) =>
        (Name, Path, Options, this.read) = (name, path, options, read);

    public string Name { get; }

    public string? Path { get; }

    public TextOptions Options { get; }

    public static TextSource OfFile(string path, TextOptions options) =>
        new(System.IO.Path.GetFileName(path), path, options, job => TextFormats.ReadBlocks(path, options, job));

    public static TextSource OfLines(string name, string? path, IEnumerable<TextLine> lines, TextOptions options) =>
        new(name, path, options, _ => TextBlock.Pack(lines));

    /// <summary>The text as written, before normalisation.</summary>
    public IEnumerable<TextBlock> ReadBlocks(Job job) => read(job);

    /// <summary>The block with one sentence a line, as the tokeniser takes it. The given block may be disposed.</summary>
    public IEnumerable<TextBlock> Prepare(TextBlock block) => [Options.Normalize ? Normalizer.Normalize(block, Options) : UnicodeSpaces.Flatten(block)];

    /// <summary>Every sentence in both spellings. A blank line gives a piece without tokens.</summary>
    public IEnumerable<TextPiece> ReadPieces(Job job) => Split(ReadBlocks(job));

    private IEnumerable<TextPiece> Split(IEnumerable<TextBlock> blocks) => TextBlock.Lines(blocks).SelectMany(line =>
        Options.Normalize && !string.IsNullOrWhiteSpace(line.Text) ? Normalizer.Split(line, Options) : [new TextPiece(line.Number, line.Text, line.Text)]);
}

/// <summary>A sentence as it was written and as its tokens, separated by spaces.</summary>
internal readonly record struct TextPiece(long Line, string Original, string Tokens);
