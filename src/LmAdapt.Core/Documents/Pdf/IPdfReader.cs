namespace LmAdapt.Text;

/// <summary>The PDF parser.</summary>
internal interface IPdfReader
{
    IPdfDocument Open(byte[] bytes, string path);
}

/// <summary>An open PDF, for one thread.</summary>
internal interface IPdfDocument : IDisposable
{
    int PageCount { get; }

    bool IsEncrypted { get; }

    /// <param name="number">From 1.</param>
    PdfPage ReadPage(int number);
}

/// <param name="Glyphs">In the order in which they are drawn.</param>
internal sealed record PdfPage(IReadOnlyList<Glyph> Glyphs, double Height, bool HasPictures);

/// <summary>
/// A letter, a ligature or an accent, with the start and end of its baseline in points from the page's top left corner.
/// </summary>
/// <param name="Size">The size of its font, in points.</param>
internal readonly record struct Glyph(string Text, double X, double Y, double EndX, double EndY, double Size, string Font)
{
    public double Width => EndX - X;

    /// <summary>The glyph on a page that is turned clockwise a quarter.</summary>
    public Glyph Turned() => this with { X = -Y, Y = X, EndX = -EndY, EndY = EndX };
}
