using System.Text;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using LmAdapt.Text;

namespace LmAdapt.Libraries;

/// <summary>Parses a page with AngleSharp, and keeps its running text: no code, formulas, menus, hidden parts or lists of links.</summary>
internal sealed class HtmlReader : IHtmlReader
{
    private static readonly HashSet<string> Skipped = Set(
        "head script style noscript template svg math canvas iframe object audio video nav aside footer button select textarea label dialog menu rt rp");

    private static readonly HashSet<string> SkippedRoles = Set("navigation banner contentinfo complementary search menu menubar dialog");

    private static readonly HashSet<string> SkippedClasses = Set(
        "sidebar navbar navbox breadcrumb breadcrumbs cookie-banner sr-only visually-hidden screen-reader-text mw-editsection references reflist");

    private static readonly HashSet<string> Blocks = Set(
        "address article blockquote body caption center dd details div dl dt fieldset figcaption figure form h1 h2 h3 h4 h5 h6 header hr legend li main "
        + "ol p pre section summary table td th tr ul nav aside footer");

    private readonly List<TextLine> paragraphs = [];
    private readonly StringBuilder text = new();
    private int letters, linkedLetters, line = 1;
    private bool afterBreak;

    public IReadOnlyList<TextLine> Paragraphs(string html, string path, Job job)
    {
        using IDocument page = Parse(html, path, job);
        IElement[] mains = [.. page.All.Where(element => element.LocalName == "main" || element.GetAttribute("role") == "main")];
        if (mains.Length == 1) Visit(mains[0], inLink: false);
        EndParagraph();
        if (paragraphs.Count == 0 && page.Body is { } body) Visit(body, inLink: false);
        return paragraphs;
    }

    private static HashSet<string> Set(string names) => [.. names.Split(' ')];

    // The depth is checked while the tree grows, since the parser's time is quadratic in it.
    private static IDocument Parse(string html, string path, Job job)
    {
        IElement? previous = null;
        int created = 0;
        return new HtmlParser(new HtmlParserOptions
        {
            IsKeepingSourceReferences = true,
            OnCreated = (element, position) =>
            {
                if (++created % 8 == 0)
                {
                    job.Cancellation.ThrowIfCancellationRequested();
                    int depth = 0;
                    for (INode? node = previous; node is not null; node = node.Parent) depth++;
                    if (depth > InputLimits.DeepestHtml)
                    {
                        throw new LmAdaptException(
                            "NestingTooDeep", $"Elements are nested more than {InputLimits.DeepestHtml} deep. Save the page as text.", path, position.Line);
                    }
                }

                previous = element;
            },
        }).ParseDocument(html);
    }

    private static bool IsSkipped(IElement element) => element.LocalName != "body" && (
        Skipped.Contains(element.LocalName)
        || element.HasAttribute("hidden")
        || element.GetAttribute("aria-hidden") == "true"
        || SkippedRoles.Contains(element.GetAttribute("role") ?? "")
        || element.ClassList.Any(SkippedClasses.Contains)
        || element.GetAttribute("style")?.Replace(" ", "").IndexOf("display:none", StringComparison.OrdinalIgnoreCase) >= 0
        || (element.LocalName == "sup" && element.FirstElementChild?.LocalName == "a")
        || (element.LocalName == "pre" && (element.FirstElementChild?.LocalName == "code" || element.ParentElement?.LocalName != "body")));

    private void Visit(IElement element, bool inLink)
    {
        bool isBlock = Blocks.Contains(element.LocalName);
        // One <br> wraps a line; two end a paragraph.
        if (isBlock || (element.LocalName == "br" && afterBreak)) EndParagraph();
        if (element.LocalName == "br")
        {
            Append(" ", inLink);
            afterBreak = true;
        }

        if (IsSkipped(element)) return;
        if (text.Length == 0) line = Math.Max(line, element.SourceReference?.Position.Line ?? 0);
        inLink |= element.LocalName == "a" && element.HasAttribute("href");
        foreach (INode child in element.ChildNodes)
        {
            if (child is IElement inner) Visit(inner, inLink);
            else if (child is IText run) Append(run.Data, inLink);
        }

        if (isBlock) EndParagraph();
    }

    private void Append(string run, bool inLink)
    {
        foreach (char character in run)
        {
            if (character <= ' ' || char.IsWhiteSpace(character))
            {
                if (text.Length > 0 && text[text.Length - 1] != ' ') text.Append(' ');
            }
            else if (character is not ('\u00AD' or '\u200B' or '\uFEFF'))
            {
                text.Append(character);
                afterBreak = false;
                if (!char.IsLetter(character)) continue;
                letters++;
                if (inLink) linkedLetters++;
            }
        }
    }

    private void EndParagraph()
    {
        const double MostLinked = 0.8;
        if (linkedLetters < letters * MostLinked) paragraphs.Add(new(line, text.ToString().TrimEnd()));
        text.Clear();
        (letters, linkedLetters) = (0, 0);
    }
}
