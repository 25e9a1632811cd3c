namespace LmAdapt.Text;

/// <summary>Word documents, with tracked changes accepted: the body, then footnotes, endnotes and diagrams.</summary>
internal sealed class DocxFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [TextFormat.Docx];

    public override bool Recognizes(DocumentFile file) => OfficeLink.MainPart(file, "word") is not null;

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        string body = OfficeLink.MainPart(file, "word") ?? throw DocumentFaults.NotOfFormat(file);
        return file.ReadPackage(package =>
        {
            List<OfficeLink> links = OfficeLink.From(package, body);
            if (links.Exists(link => link.Kind == "aFChunk"))
            {
                Guess.Aloud(
                    file.Job,
                    file.Path,
                    "The document holds other files whose text was left out.",
                    "Save it anew in Word, which takes them in.");
            }

            IEnumerable<TextLine> notes = OfficeText.ReadLinked(package, links, "footnotes", "endnotes", "diagramData");
            return Paragraphs.Numbered(OfficeText.Read(package, body).Concat(notes));
        });
    }
}
