namespace LmAdapt.Text;

/// <summary>PDF, which holds only letters and their places: words, lines, columns and paragraphs are worked out from those.</summary>
internal sealed class PdfFormat : DocumentFormat
{
    // Each thread opens the file anew, which pays only for this many pages.
    private const int PagesPerThread = 24, MostThreads = 8;

    public override IReadOnlyList<TextFormat> Names => [TextFormat.Pdf];

    /// <summary>Some programs write a few lines of their own before the signature.</summary>
    public override bool Recognizes(DocumentFile file) =>
        file.FirstBytes.IndexOf("%PDF-"u8) is >= 0 and int start && (start == 0 || FileHead.ExtensionOf(file.Path) == ".pdf");

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        if (file.FirstBytes.IndexOf("%PDF-"u8) < 0) throw DocumentFaults.NotOfFormat(file);
        PageLayout[] pages = ReadPages(file);
        CheckText(pages, file);
        RunningHeads.Remove(pages);
        return new PdfParagraphs(new(pages)).Read(pages);
    }

    private static PageLayout[] ReadPages(DocumentFile file)
    {
        byte[] bytes = file.ReadBytes();
        using IPdfDocument first = Open(bytes, file.Path);
        var pages = new PageLayout[first.PageCount];
        int threads = Math.Clamp(pages.Length / PagesPerThread, 1, Math.Min(MostThreads, file.Job.Threads));
        int taken = 0;
        file.Job.OnThreads(threads, (thread, stopped) =>
        {
            using IPdfDocument? own = thread == 0 ? null : Open(bytes, file.Path);
            for (int number; !stopped() && (number = Interlocked.Increment(ref taken)) <= pages.Length;)
            {
                file.Job.Progress($"Reading {Path.GetFileName(file.Path)}", (double)number / pages.Length);
                pages[number - 1] = ReadPage(own ?? first, number, file.Path);
            }
        });

        // The library opens some protected files, and then finds nothing in them.
        bool isBlank = Array.TrueForAll(pages, page => page.Blocks.Count == 0 && !page.HasPictures);
        return first.IsEncrypted && isBlank ? throw DocumentFaults.Locked(file.Path) : pages;
    }

    private static IPdfDocument Open(byte[] bytes, string path) =>
        DocumentFaults.Guard(path, () => LibraryBridge.Create<IPdfReader>("PdfReader").Open(bytes, path));

    private static PageLayout ReadPage(IPdfDocument document, int number, string path)
    {
        try
        {
            return PageLayout.Of(DocumentFaults.Guard(path, () => document.ReadPage(number)), number);
        }
        catch (LmAdaptException error) when (error.Id == "DamagedDocument")
        {
            return new(number, 0, []) { IsDamaged = true };
        }
    }

    /// <summary>Refuses a file without text, and warns of pages whose text is missing or cannot be trusted.</summary>
    private static void CheckText(PageLayout[] pages, DocumentFile file)
    {
        const string Ocr = "Give it text with an OCR program such as OCRmyPDF";
        const double MostScanned = 0.2;
        PageLayout[] damaged = [.. pages.Where(page => page.IsDamaged)];
        PageLayout[] garbled = [.. pages.Where(page => page.IsGarbled)];
        PageLayout[] scanned = [.. pages.Where(page => page.HasPictures && page.Blocks.Count == 0 && !page.IsGarbled)];
        if (Array.TrueForAll(pages, page => page.Blocks.Count == 0))
        {
            if (damaged.Length > 0 || pages.Length == 0) throw DocumentFaults.Damaged(file.Path);
            string cause = garbled.Length > 0
                ? "fonts do not say which letters they draw"
                : "pages hold no text: it is a scan, or its letters are drawn as shapes";
            throw new LmAdaptException("NoTextLayer", $"The PDF's {cause}. {Ocr}, or give the file that it was made from.", file.Path);
        }

        Warn(damaged, "are damaged", "Copy the file again, or print it to a new PDF.");
        Warn(garbled, "have fonts that do not say which letters they draw", $"{Ocr}.");
        if (scanned.Length > pages.Length * MostScanned) Warn(scanned, "hold no text, only pictures", $"If they are scans: {Ocr}.");

        void Warn(PageLayout[] lost, string cause, string cure)
        {
            if (lost.Length == 0) return;
            string reading = $"{lost.Length} of {pages.Length} pages {cause}, and were left out. The first is page {lost[0].Number}.";
            Guess.Aloud(file.Job, file.Path, reading, cure);
        }
    }
}
