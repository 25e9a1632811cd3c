namespace LmAdapt.Text;

/// <summary>
/// PowerPoint decks: each slide in the order of the show, with its diagrams, its charts' titles and then its notes.
/// </summary>
internal sealed class PptxFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [TextFormat.Pptx];

    public override bool Recognizes(DocumentFile file) => OfficeLink.MainPart(file, "ppt") is not null;

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        string deck = OfficeLink.MainPart(file, "ppt") ?? throw DocumentFaults.NotOfFormat(file);
        return file.ReadPackage(package => ReadDeck(package, deck, file.Path));
    }

    private static IEnumerable<TextLine> ReadDeck(ZipPackage package, string deck, string path)
    {
        Dictionary<string, string> parts = OfficeLink.PartsById(OfficeLink.From(package, deck));

        // Sections list the slides again, but without a link.
        IEnumerable<string> ids = package.Elements(deck, "sldId", OfficeLink.IdIn).Where(id => id.Length > 0);
        int number = 0;
        foreach (string id in ids)
        {
            number++;
            string slide = parts.GetValueOrDefault(id) ?? throw DocumentFaults.Damaged(path);
            List<TextLine> paragraphs = OfficeText.ReadSlide(package, slide);
            paragraphs.AddRange(OfficeText.ReadLinked(package, OfficeLink.From(package, slide), "diagramData", "chart", "notesSlide"));
            foreach (TextLine paragraph in paragraphs) yield return paragraph with { Number = number };
        }
    }
}
