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
        if (chapters.Find(chapter => !package.Has(chapter)) is { } missing)
        {
            Guess.Aloud(
                file.Job,
                file.Path,
                $"The chapter '{missing}' is missing, and the rest was read.",
                "Download the book again.");
        }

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

        List<string> spine = package.Elements(list, "itemref", xml => xml.GetAttribute("idref") ?? "");
        return [.. spine.Where(pages.ContainsKey).Select(id => pages[id]).Distinct()];
    }

    private static IEnumerable<TextLine> ReadChapter(ZipPackage package, string chapter, int number, DocumentFile file)
    {
        using Stream part = package.Open(chapter);
        string xhtml = DocumentFile.Join(TextBlock.Lines(InputFile.ReadBlocks(part, file.Path, null, file.Job)), file.Path);
        IReadOnlyList<TextLine> paragraphs = HtmlFormat.Paragraphs(HtmlFormat.CloseEmptyElements(xhtml), file.Path, file.Job);
        return paragraphs.Select(paragraph => paragraph with { Number = number });
    }
}
