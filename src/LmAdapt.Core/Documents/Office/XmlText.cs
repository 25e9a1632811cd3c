using System.Text;
using System.Xml;

namespace LmAdapt.Text;

/// <summary>What an element of a document's XML is to its text.</summary>
internal enum XmlRole
{
    /// <summary>Nothing itself, though it may hold text.</summary>
    Container,
    Paragraph,

    /// <summary>Its characters are text. Characters outside such an element are codes, or text that was deleted.</summary>
    Run,

    /// <summary>A paragraph that holds its characters directly.</summary>
    TextParagraph,

    /// <summary>It parts words, and what it holds is left out.</summary>
    Space,
    Hyphen,

    /// <summary>It is left out, with what it holds.</summary>
    Hidden,

    /// <summary>It marks the enclosing <see cref="Shape"/> as one whose text is left out.</summary>
    HidesShape,
    Shape,

    /// <summary>It starts the next page or slide.</summary>
    Page,
}

/// <summary>
/// Collects the paragraphs of an XML part as it streams by. One within another, as in a text box or a note, follows it.
/// </summary>
internal sealed class XmlText
{
    private readonly List<(long Page, StringBuilder Text)> paragraphs = [];
    private readonly Stack<StringBuilder> openParagraphs = new();
    private readonly Stack<XmlRole> openElements = new();
    private int runs;
    private bool isShapeHidden;
    private long page;

    private XmlText()
    {
    }

    /// <summary>The paragraphs that are not blank. Each has the number of its page, or 0 in a part without pages.</summary>
    public static List<TextLine> Read(ZipPackage package, string part, Func<XmlReader, XmlRole> roleOf)
    {
        var text = new XmlText();
        using XmlReader xml = package.OpenXml(part);
        while (!xml.EOF)
        {
            bool skips = xml.NodeType == XmlNodeType.Element && !text.Enter(roleOf(xml), xml.IsEmptyElement);
            if (xml.NodeType == XmlNodeType.EndElement) text.Leave();
            else if (xml.HasValue && xml.NodeType != XmlNodeType.Comment && text.runs > 0) text.Append(xml.Value);
            if (skips) xml.Skip();
            else xml.Read();
        }

        return text.paragraphs
            .ConvertAll(paragraph => new TextLine(paragraph.Page, Paragraphs.Tidy(paragraph.Text.ToString())))
            .FindAll(line => line.Text.Length > 0);
    }

    /// <summary>Gives false if the element's content is to be skipped.</summary>
    private bool Enter(XmlRole role, bool isEmpty)
    {
        if (role == XmlRole.Page) page++;
        if (role == XmlRole.Space) Append(" ");
        if (role == XmlRole.Hyphen) Append("-");
        if (role == XmlRole.HidesShape) isShapeHidden = true;
        if (isEmpty || role is XmlRole.Hidden or XmlRole.Space) return false;
        openElements.Push(role);
        if (role is XmlRole.Run or XmlRole.TextParagraph) runs++;
        if (role is XmlRole.Paragraph or XmlRole.TextParagraph)
        {
            openParagraphs.Push(new());
            paragraphs.Add((page, openParagraphs.Peek()));
        }

        return true;
    }

    private void Leave()
    {
        XmlRole role = openElements.Pop();
        if (role is XmlRole.Run or XmlRole.TextParagraph) runs--;
        if (role == XmlRole.Shape) isShapeHidden = false;
        if (role is not (XmlRole.Paragraph or XmlRole.TextParagraph)) return;
        StringBuilder text = openParagraphs.Pop();

        // An empty paragraph takes no room, however many there are.
        if (text.Length == 0 && paragraphs[paragraphs.Count - 1].Text == text) paragraphs.RemoveAt(paragraphs.Count - 1);
    }

    private void Append(string characters)
    {
        if (openParagraphs.Count > 0 && !isShapeHidden) openParagraphs.Peek().Append(characters);
    }
}
