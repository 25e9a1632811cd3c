namespace LmAdapt.Text;

/// <summary>The Markdown parser.</summary>
internal interface IMarkdownReader
{
    /// <summary>The paragraphs, headings, items and cells, each with its line. A line break within one is kept.</summary>
    IReadOnlyList<TextLine> Blocks(string markdown, string path, Job job);
}

/// <summary>Markdown, with GitHub's tables and notes. A link's text stays; its address, pictures, listings and formulas go.</summary>
internal sealed class MarkdownFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [TextFormat.Markdown];

    public static IEnumerable<TextLine> Paragraphs(string markdown, string path, Job job) => DocumentFaults
        .Guard(path, () => LibraryBridge.Create<IMarkdownReader>("MarkdownReader").Blocks(markdown, path, job))
        .SelectMany(Unwrap)
        .Where(paragraph => paragraph.Text.Length > 0);

    public override bool Recognizes(DocumentFile file) =>
        file.Head.HasExtension(".md", ".markdown", ".mdown", ".mkd", ".mdx", ".rmd", ".qmd");

    public override IEnumerable<TextLine> Read(DocumentFile file) => Paragraphs(file.ReadText(), file.Path, file.Job);

    /// <summary>Lines without any punctuation are a list or a transcript, and not one sentence that was wrapped.</summary>
    private static IEnumerable<TextLine> Unwrap(TextLine block)
    {
        bool isProse = block.Text.IndexOfAny(['.', '!', '?', ':', ',', '。', '，']) >= 0;
        string[] lines = isProse ? [block.Text] : block.Text.Split('\n');
        return lines.Select(line => block with { Text = Text.Paragraphs.Tidy(line) });
    }
}
