using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>The HTML parser.</summary>
internal interface IHtmlReader
{
    /// <summary>The running text of a page, one paragraph at a time, each with the line where its element starts.</summary>
    IReadOnlyList<TextLine> Paragraphs(string html, string path, Job job);
}

/// <summary>Web pages.</summary>
internal sealed class HtmlFormat : DocumentFormat
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public override IReadOnlyList<TextFormat> Names => [TextFormat.Html];

    /// <summary>Whether the lines start as a page does, after any comments and XML declaration.</summary>
    public static bool StartsAsPage(IEnumerable<TextLine> head)
    {
        const string Opening = @"^(?>\s*<!--.*?-->|\s*<\?xml[^>]*>)*\s*<(!doctype\s+html|html|head|body|meta|title|div|p|h1)[\s>]";
        string start = string.Join(" ", head.Take(FileHead.MostLines).Select(line => line.Text)).TrimStart();
        return start is ['<', ..] && Regex.IsMatch(start, Opening, AnyCase);
    }

    public static IReadOnlyList<TextLine> Paragraphs(string html, string path, Job job) =>
        LibraryBridge.Create<IHtmlReader>("HtmlReader").Paragraphs(html, path, job);

    /// <summary>
    /// Gives XHTML's empty elements an end tag. To an HTML parser, <c>&lt;title/&gt;</c> opens a title that never ends.
    /// </summary>
    public static string CloseEmptyElements(string xhtml) =>
        Regex.Replace(xhtml, @"<(?!br\b)([a-z][a-z0-9]*)(\s[^<>]*)?/>", "<$1$2></$1>", AnyCase);

    public override bool Recognizes(DocumentFile file) =>
        file.Head.HasExtension(".html", ".htm", ".xhtml") || StartsAsPage(file.Head.Lines);

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        string html = file.ReadText();
        bool isXml = file.Head.HasExtension(".xhtml") || html.StartsWith("<?xml", StringComparison.Ordinal);
        return Paragraphs(isXml ? CloseEmptyElements(html) : html, file.Path, file.Job);
    }
}
