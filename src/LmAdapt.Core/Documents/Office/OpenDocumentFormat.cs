using System.Xml;

namespace LmAdapt.Text;

/// <summary>LibreOffice's texts, presentations with their notes, and drawings (OpenDocument 1.3, part 3).</summary>
internal sealed class OpenDocumentFormat : DocumentFormat
{
    private const string Manifest = "META-INF/manifest.xml", Content = "content.xml";
    private const string Presentation = "urn:oasis:names:tc:opendocument:xmlns:presentation:1.0";

    public override IReadOnlyList<TextFormat> Names => [TextFormat.OpenDocument];

    public override bool Recognizes(DocumentFile file) =>
        file.Package is { } package
        && (package.Has(Content) || package.Has("encrypted-package"))
        && (package.Has(Manifest) || package.Has("mimetype"));

    public override IEnumerable<TextLine> Read(DocumentFile file) => file.ReadPackage(package =>
    {
        bool isLocked = package.Has(Manifest) && package.Elements(Manifest, "encryption-data", _ => true).Count > 0;
        if (isLocked) throw DocumentFaults.Locked(file.Path);
        List<TextLine> paragraphs = XmlText.Read(package, Content, element => RoleOf(element, file.Path));
        bool hasPages = paragraphs.TrueForAll(paragraph => paragraph.Number > 0);
        return hasPages ? paragraphs : Paragraphs.Numbered(paragraphs);
    });

    private static XmlRole RoleOf(XmlReader element, string path) => element.LocalName switch
    {
        "p" or "h" => XmlRole.TextParagraph,
        "page" => XmlRole.Page,
        "s" or "tab" or "line-break" or "page-number" or "page-count" or "object" => XmlRole.Space,
        "tracked-changes" or "annotation" or "note-citation" or "ruby-text" or "number" or "binary-data" or "script" => XmlRole.Hidden,
        "title" or "desc" when element.NamespaceURI.Contains("svg") => XmlRole.Hidden,
        "frame" when element.GetAttribute("class", Presentation) is "header" or "footer" or "date-time" or "page-number" => XmlRole.Hidden,
        "spreadsheet" => throw new LmAdaptException(
            "NotText", "The file is an OpenDocument spreadsheet, which is not read. Save it as .xlsx or CSV.", path),
        _ => XmlRole.Container,
    };
}
