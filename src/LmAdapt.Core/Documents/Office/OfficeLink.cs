namespace LmAdapt.Text;

/// <summary>A link from one part of an Office package to another (ECMA-376, part 2, "Relationships").</summary>
/// <param name="Kind">The last word of its type, such as "slide", which is the same in strict and in transitional files.</param>
internal sealed record OfficeLink(string Id, string Kind, string Part)
{
    /// <summary>The part that the package opens with, if it lies in that folder; otherwise null.</summary>
    public static string? MainPart(DocumentFile file, string folder)
    {
        if (file.Package is not { } package || !package.HasFolder(folder)) return null;
        string? main = DocumentFaults.Guard(file.Path, () => From(package, "").Find(link => link.Kind == "officeDocument")?.Part);
        return main?.EndsWith(".bin", StringComparison.OrdinalIgnoreCase) == true ? null : main;
    }

    /// <summary>The links of a part to others in the package. Links that lead outside it are never followed.</summary>
    public static List<OfficeLink> From(ZipPackage package, string part)
    {
        int nameStart = part.LastIndexOf('/') + 1;
        string list = $"{part.Substring(0, nameStart)}_rels/{part.Substring(nameStart)}.rels";
        if (!package.Has(list)) return [];
        List<OfficeLink?> links = package.Elements(list, "Relationship", xml => xml.GetAttribute("TargetMode") == "External"
            ? null
            : new OfficeLink(
                xml.GetAttribute("Id") ?? "",
                (xml.GetAttribute("Type") ?? "").Split('/').Last(),
                package.Resolve(part, xml.GetAttribute("Target") ?? "")));
        return [.. links.OfType<OfficeLink>()];
    }

    /// <summary>The id of the link that an element such as <c>sldId</c> or <c>sheet</c> stands for.</summary>
    public static string IdIn(System.Xml.XmlReader element) =>
        element.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? element.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships")
        ?? "";

    /// <summary>Each link's part, by the link's id.</summary>
    public static Dictionary<string, string> PartsById(IEnumerable<OfficeLink> links)
    {
        var parts = new Dictionary<string, string>();
        foreach (OfficeLink link in links) parts[link.Id] = link.Part;
        return parts;
    }
}
