namespace LmAdapt.Text;

/// <summary>A page's blocks of text.</summary>
/// <param name="Blocks">In reading order. Text that runs up, down or on its head follows the rest.</param>
internal sealed record PageLayout(int Number, double Height, List<PrintedBlock> Blocks)
{
    /// <summary>A page with more pieces of text is a map or a chart. Its text is taken as it is drawn.</summary>
    public const int MostLines = 4000;

    private const int Slanted = -1;

    public bool HasPictures { get; private init; }

    public bool IsGarbled { get; private init; }

    public bool IsDamaged { get; init; }

    public static PageLayout Of(PdfPage page, int number)
    {
        var blocks = new List<PrintedBlock>();
        bool isGarbled = false;
        foreach (IGrouping<int, Glyph> direction in ByDirection(page.Glyphs))
        {
            List<Glyph> glyphs = GlyphText.Mend([.. direction.Select(glyph => Upright(glyph, direction.Key))]);
            isGarbled |= blocks.Count == 0 && GlyphText.IsGarbled(glyphs);
            if (isGarbled) break;
            List<PrintedLine> lines = PrintedLine.Of(glyphs);
            blocks.AddRange(lines.Count > MostLines ? PrintedBlock.OfEach(lines) : ReadingOrder.Of(PrintedBlock.Of(lines).FindAll(IsText)));
        }

        return new(number, page.Height, blocks) { HasPictures = page.HasPictures, IsGarbled = isGarbled };
    }

    /// <summary>The glyphs by the quarter turns that set them upright, commonest first. Slanted ones are watermarks.</summary>
    private static IEnumerable<IGrouping<int, Glyph>> ByDirection(IReadOnlyList<Glyph> glyphs)
    {
        // A glyph without width, such as an accent, runs as the one before it does.
        int last = 0;
        return glyphs
            .ToLookup(glyph => last = TurnsOf(glyph) ?? last)
            .Where(direction => direction.Key != Slanted)
            .OrderByDescending(direction => direction.Count());
    }

    private static int? TurnsOf(Glyph glyph)
    {
        const double MostSlope = 0.3;
        double across = glyph.Width, down = glyph.EndY - glyph.Y;
        if (across == 0 && down == 0) return null;
        if (Math.Abs(down) < Math.Abs(across) * MostSlope) return across > 0 ? 0 : 2;
        if (Math.Abs(across) < Math.Abs(down) * MostSlope) return down < 0 ? 1 : 3;
        return Slanted;
    }

    private static Glyph Upright(Glyph glyph, int turns) => turns == 0 ? glyph : Upright(glyph.Turned(), turns - 1);

    /// <summary>Bullets that stand apart are no text, nor are the line numbers in a manuscript's margin.</summary>
    private static bool IsText(PrintedBlock block)
    {
        const int LeastLineNumbers = 10;
        bool isLineNumbers = block.Texts.Count >= LeastLineNumbers && block.Texts.All(line => line.All(char.IsDigit));
        return !isLineNumbers && block.Texts.Any(line => line.Any(char.IsLetterOrDigit));
    }
}
