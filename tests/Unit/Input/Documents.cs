using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace LmAdapt.Tests.Input;

/// <summary>Writes small documents, with no more in them than their standards ask for.</summary>
internal static class Documents
{
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Namespaces = $"xmlns:w='urn:w' xmlns:a='urn:a' xmlns:p='urn:p' xmlns:mc='urn:mc' xmlns:r='{Links}'";

    public static byte[] Zip(IEnumerable<(string Name, string Content)> parts)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, string content) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static (string Name, string Content)[] Docx(string body, string footnotes = "") =>
    [
        ("_rels/.rels", Relationships(("officeDocument", "word/document.xml"))),
        ("word/document.xml", $"<w:document {Namespaces}><w:body>{body}</w:body></w:document>"),
        ("word/_rels/document.xml.rels", Relationships(("footnotes", "footnotes.xml"), ("header", "header1.xml"))),
        ("word/footnotes.xml", $"<w:footnotes {Namespaces}>{footnotes}</w:footnotes>"),
        ("word/header1.xml", $"<w:hdr {Namespaces}>{WordParagraph("page header")}</w:hdr>"),
    ];

    public static string WordParagraph(string text) => $"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>";

    /// <summary>A deck whose parts are numbered against the order of the show.</summary>
    public static (string Name, string Content)[] Pptx(params (string Shapes, string Notes)[] slides)
    {
        int[] numbers = [.. Enumerable.Range(1, slides.Length).Reverse()];
        string ids = string.Concat(numbers.Select((_, index) => $"<p:sldId id='{256 + index}' r:id='r{index}'/>"));
        return
        [
            ("_rels/.rels", Relationships(("officeDocument", "/ppt/presentation.xml"))),
            ("ppt/presentation.xml", $"<p:presentation {Namespaces}><p:sldIdLst>{ids}</p:sldIdLst><p:ext><p:sldId id='256'/></p:ext></p:presentation>"),
            ("ppt/_rels/presentation.xml.rels", Relationships([.. numbers.Select(number => ("slide", $"slides/slide{number}.xml"))])),
            .. slides.Zip(numbers, (slide, number) => new[]
            {
                ($"ppt/slides/slide{number}.xml", $"<p:sld {Namespaces}>{slide.Shapes}</p:sld>"),
                ($"ppt/slides/_rels/slide{number}.xml.rels", Relationships(("notesSlide", $"../notes/notes{number}.xml"))),
                ($"ppt/notes/notes{number}.xml", $"<p:notes {Namespaces}>{Shape(slide.Notes)}{Shape("7", "sldNum")}</p:notes>"),
            }).SelectMany(parts => parts),
        ];
    }

    public static string Shape(string text, string type = "body") =>
        $"<p:sp><p:nvPr><p:ph type='{type}'/></p:nvPr><a:p><a:r><a:t>{text}</a:t></a:r></a:p></p:sp>";

    /// <summary>Each sheet is rows on lines, with bars between the cells. Words are shared strings, as Excel writes them.</summary>
    public static (string Name, string Content)[] Xlsx(params string[] sheets)
    {
        var strings = new List<string>();
        (string, string)[] parts = [.. sheets.Select((sheet, index) => ($"xl/s{index}.xml", $"<worksheet>{string.Concat(sheet.Split('\n').Select(Row))}</worksheet>"))];
        string list = string.Concat(sheets.Select((_, index) => $"<sheet name='S{index + 1}' r:id='r{index + 1}'/>"));
        return
        [
            ("_rels/.rels", Relationships(("officeDocument", "xl/workbook.xml"))),
            ("xl/workbook.xml", $"<workbook {Namespaces}>{list}</workbook>"),
            ("xl/_rels/workbook.xml.rels", Relationships([("sharedStrings", "strings.xml"), .. sheets.Select((_, index) => ("worksheet", $"s{index}.xml"))])),
            ("xl/strings.xml", $"<sst>{string.Concat(strings.Select(text => $"<si><t>{text}</t><rPh><t>reading</t></rPh></si>"))}</sst>"),
            .. parts,
        ];

        string Row(string row, int index) =>
            $"<row r='{index + 1}'>{string.Concat(row.Split('|').Select((text, column) => Cell(text, $"{(char)('A' + column)}{index + 1}")))}</row>";

        string Cell(string text, string place)
        {
            if (text.Length == 0) return "";
            if (char.IsDigit(text[0])) return $"<c r='{place}'><f>1+1</f><v>{text}</v></c>";
            strings.Add(text);
            return $"<c r='{place}' t='s'><v>{strings.Count - 1}</v></c>";
        }
    }

    public static (string Name, string Content)[] OpenDocument(string body, string manifest = "") =>
    [
        ("META-INF/manifest.xml", $"<manifest>{manifest}</manifest>"),
        ("content.xml", "<document xmlns:text='urn:text' xmlns:draw='urn:draw' xmlns:office='urn:office' "
            + $"xmlns:presentation='urn:oasis:names:tc:opendocument:xmlns:presentation:1.0'>{body}</document>"),
    ];

    /// <summary>A book whose chapters are listed against the order of the spine.</summary>
    public static (string Name, string Content)[] Epub(params string[] chapters)
    {
        IEnumerable<int> numbers = Enumerable.Range(0, chapters.Length);
        string items = string.Concat(numbers.Reverse().Select(n => $"<item id='c{n}' href='text/part%20{n}.xhtml' media-type='application/xhtml+xml'/>"));
        return
        [
            ("META-INF/container.xml", "<container><rootfile full-path='book/content.opf'/></container>"),
            ("book/content.opf", $"<package>{items}{string.Concat(numbers.Select(n => $"<itemref idref='c{n}'/>"))}</package>"),
            .. numbers.Select(n => ($"book/text/part {n}.xhtml", $"<?xml version='1.0'?><html><head><title/></head><body>{chapters[n]}</body></html>")),
        ];
    }

    /// <summary>A PDF of letter-size pages in Courier, where each letter is 0.6 of the size wide. The code 1 draws the ligature fi.</summary>
    public static byte[] Pdf(params string[] pages) => Pdf([.. pages.Select(Encoding.ASCII.GetBytes)], "");

    public static byte[] Pdf(IReadOnlyList<byte[]> pages, string filter)
    {
        Encoding bytes = Encoding.GetEncoding(28591);
        List<string> objects =
        [
            "<</Type/Catalog/Pages 2 0 R>>",
            $"<</Type/Pages/Count {pages.Count}/Kids[{string.Concat(pages.Select((_, index) => $"{4 + (2 * index)} 0 R "))}]>>",
            "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding<</BaseEncoding/WinAnsiEncoding/Differences[1/fi]>>>>",
        ];
        foreach (byte[] page in pages)
        {
            objects.Add($"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>/Contents {objects.Count + 2} 0 R>>");
            objects.Add($"<</Length {page.Length}{filter}>>\nstream\n{bytes.GetString(page)}\nendstream");
        }

        var file = new StringBuilder("%PDF-1.4\n");
        var index = new StringBuilder($"xref\n0 {objects.Count + 1}\n0000000000 65535 f \n");
        for (int number = 1; number <= objects.Count; number++)
        {
            index.Append(file.Length.ToString("D10", CultureInfo.InvariantCulture)).Append(" 00000 n \n");
            file.Append(number).Append(" 0 obj\n").Append(objects[number - 1]).Append("\nendobj\n");
        }

        return bytes.GetBytes($"{file}{index}trailer\n<</Size {objects.Count + 1}/Root 1 0 R>>\nstartxref\n{file.Length}\n%%EOF\n");
    }

    /// <summary>Draws a line whose start is measured from the page's top left corner.</summary>
    public static string Draw(int x, int y, string text, int size = 10) => $"BT /F {size} Tf {x} {792 - y} Td ({text}) Tj ET\n";

    /// <summary>Draws lines 12 points apart, one string for each.</summary>
    public static IEnumerable<string> Column(int x, int y, params string[] lines) => lines.Select((line, index) => Draw(x, y + (12 * index), line));

    private static string Relationships(params (string Kind, string Target)[] links) =>
        $"<Relationships>{string.Concat(links.Select((link, index) => $"<Relationship Id='r{index}' Type='{Links}/{link.Kind}' Target='{link.Target}'/>"))}</Relationships>";
}
