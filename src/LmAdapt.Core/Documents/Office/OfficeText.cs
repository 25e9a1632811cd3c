using System.Xml;

namespace LmAdapt.Text;

/// <summary>
/// The text of Word's and PowerPoint's parts, which name paragraphs and runs alike (ECMA-376, part 1, 17.3 and 21.1).
/// </summary>
internal static class OfficeText
{
    public static List<TextLine> Read(ZipPackage package, string part) => XmlText.Read(package, part, RoleOf);

    /// <summary>The same without the footer that a deck repeats on every slide.</summary>
    public static List<TextLine> ReadSlide(ZipPackage package, string part) =>
        XmlText.Read(package, part, element => IsPlaceholder(element, "hdr", "ftr") ? XmlRole.HidesShape : RoleOf(element));

    /// <summary>The text of the parts of some kinds that a part links to, kind by kind.</summary>
    public static IEnumerable<TextLine> ReadLinked(ZipPackage package, IReadOnlyList<OfficeLink> links, params string[] kinds) => kinds
        .SelectMany(kind => links.Where(link => link.Kind == kind && package.Has(link.Part)))
        .SelectMany(link => Read(package, link.Part));

    private static XmlRole RoleOf(XmlReader element) => element.LocalName switch
    {
        "p" => XmlRole.Paragraph,
        "t" => XmlRole.Run,
        "br" or "cr" or "tab" or "ptab" or "sym" or "oMath" => XmlRole.Space,
        "noBreakHyphen" => XmlRole.Hyphen,

        // The copy for older programs, what a reviewer deleted or moved away, and the reading printed above a Japanese word.
        "Fallback" or "del" or "moveFrom" or "rt" => XmlRole.Hidden,
        "fld" when element.GetAttribute("type") is "slidenum" => XmlRole.Space,
        "fld" when element.GetAttribute("type")?.StartsWith("datetime", StringComparison.Ordinal) == true => XmlRole.Space,
        "sp" => XmlRole.Shape,
        _ => IsPlaceholder(element, "dt", "sldNum") ? XmlRole.HidesShape : XmlRole.Container,
    };

    private static bool IsPlaceholder(XmlReader element, string oneType, string otherType) =>
        element.LocalName == "ph" && element.GetAttribute("type") is { } type && (type == oneType || type == otherType);
}
