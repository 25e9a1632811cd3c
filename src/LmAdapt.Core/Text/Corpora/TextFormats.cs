namespace LmAdapt.Text;

/// <summary>
/// The table of the formats that hold text, and the reading of a file in any of them. Plain text passes through untouched.
/// </summary>
internal static class TextFormats
{
    private const string Importer = "Import-TextCorpus";

    /// <summary>
    /// The first that recognises a file reads it. Binary formats lead, because asking for a file's lines refuses those.
    /// </summary>
    private static readonly DocumentFormat[] Table =
    [
        new PdfFormat(),
        new DocxFormat(),
        new PptxFormat(),
        new XlsxFormat(),
        new OpenDocumentFormat(),
        new EpubFormat(),
        new OldOfficeFormat(),
        new MarkdownFormat(),
        new LatexFormat(),
        new NotebookFormat(),
        new JsonRecordsFormat(),
        new HtmlFormat(),
        new ConlluFormat(),
        new TranscriptText(),
        new DelimitedFormat(),
    ];

    /// <summary>The file with a sentence on each line, and a blank line after each paragraph of a document.</summary>
    public static IEnumerable<TextBlock> ReadBlocks(string path, TextOptions options, Job job, bool isAmongOthers = false)
    {
        bool isTokens = options is { Verbatim: true, Format: TextFormat.Auto, Columns.Count: 0 };
        using var file = new DocumentFile(path, new(options.Encoding, Importer) { Verbatim = options.Verbatim }, job)
        {
            NamedFormat = isTokens ? TextFormat.Text : options.Format,
            Columns = options.Columns,
            WantsWrittenForm = options.Normalize,
            IsAmongOthers = isAmongOthers,
        };
        DocumentFormat? format = Choose(file);
        if (options.Columns.Count > 0 && format?.HasColumns(file) != true && !isAmongOthers)
        {
            Guess.Aloud(
                job,
                path,
                "The file was not read as a table, so all its text was taken.",
                "Leave -Column out, or give -Format Csv.");
        }

        bool passesThrough = format is null && !options.JoinLines;
        IEnumerable<TextBlock> blocks = passesThrough ? file.ReadBlocks() : TextBlock.Pack(Sentences(format, file, options));
        foreach (TextBlock block in blocks) yield return block;
    }

    /// <summary>
    /// The paragraphs of a document such as a PDF or a web page, for readers of other things than corpora; null for any other
    /// file.
    /// </summary>
    public static TextLine[]? ReadDocument(string path, Job job)
    {
        // A pipe, which has no length, can be read only once.
        if (!File.Exists(path) || new FileInfo(path).Length == 0) return null;
        using var file = new DocumentFile(path, new(null, null) { AssumeLatin1 = true }, job.Quiet());
        if (IsPlainlyText(file) || !IsDocument(file)) return null;
        using var again = new DocumentFile(path, new(null, null), job);
        return [.. Array.Find(Table, format => format.Recognizes(again))!.Read(again)];
    }

    /// <summary>One sentence a line, as written, and a blank line after each paragraph.</summary>
    public static IEnumerable<TextLine> SplitParagraphs(IEnumerable<TextLine> paragraphs)
    {
        foreach (TextLine paragraph in paragraphs)
        {
            foreach (string sentence in SentenceBreaks.Split(paragraph.Text)) yield return paragraph with { Text = sentence };
            yield return paragraph with { Text = "" };
        }
    }

    /// <summary>The file's format, or null for plain text.</summary>
    private static DocumentFormat? Choose(DocumentFile file)
    {
        if (file.NamedFormat == TextFormat.Text) return null;
        bool isJsonByName = file.NamedFormat == TextFormat.JsonLines && file.Columns.Count > 0;
        if (file.NamedFormat != TextFormat.Auto && !isJsonByName) return Table.First(format => format.Names.Contains(file.NamedFormat));
        if (IsPlainlyText(file)) return null;
        PlainText.CheckName(file);
        DocumentFormat? found = Array.Find(Table, format => format.Recognizes(file));
        if (found is null) PlainText.Check(file.Head, file.Job);
        return found;
    }

    private static bool IsDocument(DocumentFile file)
    {
        try
        {
            return Array.Find(Table, format => format.Recognizes(file))?.KindOfLines(file) == LineKind.Paragraph;
        }
        catch (LmAdaptException error) when (error.Id is "NotText" or "InvalidEncoding" or "NotACorpus")
        {
            // The caller may know the kind of file, or its encoding.
            return false;
        }
    }

    private static bool IsPlainlyText(DocumentFile file) =>
        FileHead.ExtensionOf(file.Path) == ".txt" && file.Columns.Count == 0 && ProseTest.IsCertain(file.FirstBytes);

    private static IEnumerable<TextLine> Sentences(DocumentFormat? format, DocumentFile file, TextOptions options)
    {
        LineKind kind = format?.KindOfLines(file) ?? LineKind.Sentence;
        IEnumerable<TextLine> lines = format?.Read(file) ?? file.ReadLines();
        if (kind == LineKind.Paragraph) return SplitParagraphs(lines);
        return options.JoinLines || (options.Normalize && kind == LineKind.Cue) ? LineJoiner.Join(lines) : lines;
    }
}
