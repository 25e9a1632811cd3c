namespace LmAdapt.Text;

/// <summary>Turns a web page that is no file into sentences.</summary>
internal static class HtmlText
{
    /// <inheritdoc cref="HtmlFormat.StartsAsPage"/>
    public static bool Recognizes(IEnumerable<TextLine> head) => HtmlFormat.StartsAsPage(head);

    /// <summary>One sentence a line, as written, and a blank line after each paragraph.</summary>
    public static IEnumerable<TextLine> Sentences(IEnumerable<TextLine> lines, string path, Job job) =>
        TextFormats.SplitParagraphs(HtmlFormat.Paragraphs(DocumentFile.Join(lines, path), path, job));
}
