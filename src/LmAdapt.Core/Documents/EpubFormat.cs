namespace LmAdapt.Text;

/// <summary>EPUB 2 and 3: the chapters in the order of the spine, each read as a web page is.</summary>
internal sealed class EpubFormat : DocumentFormat
{
    private const string Container = "META-INF/container.xml", Encryption = "META-INF/encryption.xml";

    public override IReadOnlyList<TextFormat> Names => [TextFormat.Epub];

    public override bool Recognizes(DocumentFile file) => file.Package?.Has(Container) == true;

    public override IEnumerable<TextLine> Read(DocumentFile file) => file.ReadPackage(package =>
    {
        List<string> chapters = Chapters(package, file.Path);

        // Fonts are often scrambled in books that are not locked.
        List<string> scrambled = package.Has(Encryption)
            ? package.Elements(Encryption, "CipherReference", xml => package.Resolve("", xml.GetAttribute("URI") ?? ""))
            : [];
        if (chapters.Intersect(scrambled).Any()) throw DocumentFaults.Locked(file.Path);
        var missing = new OddLines(file.Path, "of the book's list of chapters name no file in it, and were left out", "Copy or download it again.");
        foreach (string chapter in chapters.Where(chapter => !package.Has(chapter))) missing.Add(new(0, chapter));
        missing.Say(file.Job);
        return chapters.Where(package.Has).SelectMany((chapter, index) => ReadChapter(package, chapter, index + 1, file));
    });

    private static List<string> Chapters(ZipPackage package, string path)
    {
        string? root = package.Elements(Container, "rootfile", xml => xml.GetAttribute("full-path")).FirstOrDefault();
        string list = package.Resolve("", root ?? throw DocumentFaults.Damaged(path));
        var pages = new Dictionary<string, string>();
        foreach ((string? id, string? address, string? type) in
            package.Elements(list, "item", xml => (xml.GetAttribute("id"), xml.GetAttribute("href"), xml.GetAttribute("media-type"))))
        {
            bool isPage = type?.StartsWith("image/", StringComparison.Ordinal) != true;
            if (id is not null && address is not null && isPage) pages[id] = package.Resolve(list, address);
        }

        return [.. package.Elements(list, "itemref", xml => pages.GetValueOrDefault(xml.GetAttribute("idref") ?? "")).OfType<string>().Distinct()];
    }

    private static IEnumerable<TextLine> ReadChapter(ZipPackage package, string chapter, int number, DocumentFile file)
    {
        using Stream part = package.Open(chapter);
        string xhtml = DocumentFile.Join(TextBlock.Lines(InputFile.ReadBlocks(part, file.Path, null, file.Job)), file.Path);
        return HtmlFormat.Paragraphs(HtmlFormat.CloseEmptyElements(xhtml), file.Path, file.Job).Select(paragraph => paragraph with { Number = number });
    }
}
