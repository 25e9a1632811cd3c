using System.Globalization;
using System.Text;
using System.Xml;

namespace LmAdapt.Text;

/// <param name="Rows">Their numbers run on from the sheet before.</param>
internal sealed record Sheet(string Name, IReadOnlyList<DelimitedRow> Rows);

/// <summary>The cells of an Excel workbook as they were last shown (ECMA-376, part 1, 18.3). No formula is worked out.</summary>
internal sealed class Workbook(ZipPackage package)
{
    private const int MostColumns = 16384;

    private readonly List<string> sharedStrings = [];
    private long lastRow;

    public static IReadOnlyList<Sheet> Read(DocumentFile file)
    {
        string book = OfficeLink.MainPart(file, "xl") ?? throw DocumentFaults.NotOfFormat(file);
        return file.ReadPackage(package => new Workbook(package).ReadSheets(book));
    }

    /// <summary>
    /// The text of the element that the reader is on, without the readings that Japanese cells carry. It ends on the element's
    /// end.
    /// </summary>
    private static string TextOf(XmlReader xml)
    {
        var text = new StringBuilder();
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement, isValue = false, isReading = false;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            bool opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
            if (xml.LocalName is "t" or "v") isValue = opens;
            else if (xml.LocalName == "rPh") isReading = opens;
            else if (isValue && !isReading) text.Append(xml.Value);
        }

        // Excel writes a control character as _x000D_.
        return XmlConvert.DecodeName(text.ToString());
    }

    /// <summary>The column of a reference such as AB12, from 0; or -1.</summary>
    private static int ColumnOf(string? reference)
    {
        const int MostLetters = 3, Letters = 26;
        IEnumerable<char> letters = (reference ?? "").TakeWhile(unit => unit is >= 'A' and <= 'Z').Take(MostLetters);
        return Math.Min(MostColumns, letters.Aggregate(0, (column, letter) => (column * Letters) + (letter - 'A') + 1)) - 1;
    }

    private IEnumerable<Sheet> ReadSheets(string book)
    {
        List<OfficeLink> links = OfficeLink.From(package, book);
        if (links.Find(link => link.Kind == "sharedStrings" && package.Has(link.Part)) is { } strings)
        {
            sharedStrings.AddRange(package.Elements(strings.Part, "si", TextOf));
        }

        Dictionary<string, string> parts = OfficeLink.PartsById(links.Where(link => link.Kind == "worksheet"));
        foreach ((string id, string? name, string? state) in
            package.Elements(book, "sheet", xml => (OfficeLink.IdIn(xml), xml.GetAttribute("name"), xml.GetAttribute("state"))))
        {
            if (state is null or "visible" && parts.TryGetValue(id, out string? part)) yield return new(name ?? "", ReadRows(part));
        }
    }

    private List<DelimitedRow> ReadRows(string part)
    {
        var rows = new List<DelimitedRow>();
        var cells = new List<string>();
        long offset = lastRow;
        int column = -1;
        using XmlReader xml = package.OpenXml(part);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                int.TryParse(xml.GetAttribute("r"), NumberStyles.None, CultureInfo.InvariantCulture, out int number);
                lastRow = Math.Max(lastRow + 1, offset + Math.Min(number, 1 << 20));
                column = -1;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = Math.Max(column + 1, ColumnOf(xml.GetAttribute("r")));
                AddCell(cells, column, ValueOf(xml));
            }
            else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "row" } && cells.Count > 0)
            {
                rows.Add(new(lastRow, [.. cells]));
                cells.Clear();
            }
        }

        return rows;
    }

    private void AddCell(List<string> cells, int column, string value)
    {
        if (value.Length == 0) return;

        // A few bytes can name a long string, or a distant column.
        package.CountUnpacked(value.Length + Math.Max(0, column - cells.Count));
        while (cells.Count < column) cells.Add("");
        cells.Add(value);
    }

    private string ValueOf(XmlReader cell)
    {
        string? type = cell.GetAttribute("t");
        string value = TextOf(cell);
        if (type == "s" && value.Length > 0) return sharedStrings[int.Parse(value, CultureInfo.InvariantCulture)];
        return type == "e" ? "" : value;
    }
}
