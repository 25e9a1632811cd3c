using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>The HTML parser.</summary>
internal interface IHtmlReader
{
    /// <summary>The running text of a page, one paragraph at a time, each with the line where its element starts.</summary>
    IReadOnlyList<TextLine> Paragraphs(string html, string path, Job job);
}

/// <summary>Turns a web page into sentences.</summary>
internal static class HtmlText
{
    /// <summary>Whether the lines start as a page does, after any comments and XML declaration.</summary>
    public static bool Recognizes(IEnumerable<TextLine> head) => Regex.IsMatch(
        string.Join(" ", head.Take(TranscriptDetector.HeadLines).Select(line => line.Text)),
        @"^(?>\s*<!--.*?-->|\s*<\?xml[^>]*>)*\s*<(!doctype\s+html|html|head|body|meta|title|div|p|h1)[\s>]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>One sentence a line, as written, and a blank line after each paragraph.</summary>
    public static IEnumerable<TextLine> Sentences(IEnumerable<TextLine> lines, string path, Job job)
    {
        var html = new StringBuilder();
        foreach (TextLine line in lines)
        {
            if (html.Length + line.Text.Length > InputLimits.LongestPage)
            {
                throw new LmAdaptException("PageTooLarge", $"The page is longer than {InputLimits.LongestPage >> 20} million characters. Split it.", path, line.Number);
            }

            html.Append(line.Text).Append('\n');
        }

        foreach (TextLine paragraph in LibraryBridge.Create<IHtmlReader>("HtmlReader").Paragraphs(html.ToString(), path, job))
        {
            foreach (string sentence in SentenceBreaks.Split(paragraph.Text)) yield return new(paragraph.Number, sentence);
            yield return new(paragraph.Number, "");
        }
    }
}
