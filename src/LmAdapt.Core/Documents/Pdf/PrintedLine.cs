using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Glyphs that stand side by side on one baseline. Distances are in ems, the size of the font.</summary>
internal sealed class PrintedLine
{
    /// <summary>A gap wider than this is a space. Kerning stays below it, and a squeezed space above.</summary>
    private const double NarrowestSpace = 0.15;

    /// <summary>A gap wider than this may be the gutter between two columns.</summary>
    private const double NarrowestGutter = 0.8;

    /// <summary>How far a subscript or superscript may lie from the baseline.</summary>
    private const double MostShift = 0.55;

    private static readonly Regex Marker = new(@"^([•▪■□●○◦‣▶►➢➤✓∙·*–—-]|\(?(\d{1,2}|[a-z]|[ivx]{2,4})[.)]|\[\d{1,3}\])( |$)");

    private readonly StringBuilder text = new();
    private int glyphsOfSize;

    /// <summary>The place of its last piece in the order of drawing.</summary>
    private int drawnAs;

    private PrintedLine(Glyph first)
    {
        Left = first.X;
        Right = first.X;
        Baseline = first.Y;
        Size = first.Size;
    }

    public double Left { get; }

    public double Right { get; private set; }

    public double Baseline { get; private set; }

    /// <summary>The size of most of its letters.</summary>
    public double Size { get; private set; }

    public string Text => GlyphText.InReadingOrder(Paragraphs.Tidy(text.Replace('\u00AD', '-').ToString()));

    /// <summary>Whether it starts with a bullet or the number of an item.</summary>
    public bool StartsItem => Marker.IsMatch(Text);

    /// <summary>The lines of glyphs that all run from left to right.</summary>
    public static List<PrintedLine> Of(IEnumerable<Glyph> glyphs) => JoinPieces(Pieces(glyphs));

    public bool Overlaps(PrintedLine other) => Left < other.Right && other.Left < Right;

    public bool HasSizeOf(PrintedLine other) => PrintedBlock.AreOneSize(Size, other.Size);

    /// <summary>The runs of glyphs that are drawn one after another without a wide gap.</summary>
    private static List<PrintedLine> Pieces(IEnumerable<Glyph> glyphs)
    {
        var pieces = new List<PrintedLine>();
        PrintedLine? piece = null;
        bool afterSpace = false;
        foreach (Glyph glyph in glyphs)
        {
            // Spaces take no room, so that a row of them parts columns as a gap does.
            if (string.IsNullOrWhiteSpace(glyph.Text))
            {
                afterSpace = true;
                continue;
            }

            if (piece is null || !piece.IsContinuedAt(glyph.X, glyph.Y, glyph.Size, NarrowestGutter))
            {
                piece = new(glyph) { drawnAs = pieces.Count };
                pieces.Add(piece);
            }

            piece.Add(glyph, afterSpace);
            afterSpace = false;
        }

        return pieces;
    }

    /// <summary>Joins the pieces of each line, in whatever order they were drawn, but not across a gutter.</summary>
    private static List<PrintedLine> JoinPieces(List<PrintedLine> pieces)
    {
        const double WidestSpace = 2.5;
        if (pieces.Count > PageLayout.MostLines) return pieces;
        var lines = new List<PrintedLine>();
        foreach (PrintedLine piece in pieces.OrderBy(piece => piece.Left))
        {
            // A shadow, or letters made bold by drawing them twice.
            if (lines.Exists(line => line.IsRepeatedBy(piece))) continue;
            PrintedLine? before = lines.FindLast(line => line.IsContinuedAt(piece.Left, piece.Baseline, piece.Size, WidestSpace));
            if (before is null || before.IsPartedFrom(piece, pieces)) lines.Add(piece);
            else before.Add(piece);
        }

        return lines;
    }

    private bool IsContinuedAt(double x, double y, double size, double widestGap)
    {
        const double MostOverlap = 0.6;
        double em = Math.Max(Size, size), gap = x - Right;
        return Math.Abs(y - Baseline) < em * MostShift && gap > -em * MostOverlap && gap < em * widestGap;
    }

    private bool IsRepeatedBy(PrintedLine other) =>
        other.Left - Left < Size * NarrowestSpace
        && Math.Abs(other.Baseline - Baseline) < Size * NarrowestSpace
        && other.text.ToString() == text.ToString();

    /// <summary>
    /// Whether a gap is a gutter, and not a stretched space. It is if other text was drawn in between, or else if it goes on above
    /// or below, with text on its right.
    /// </summary>
    private bool IsPartedFrom(PrintedLine next, List<PrintedLine> pieces)
    {
        const double Nearby = 3.2, DeepestIndent = 3;
        bool isNarrow = next.Left - Right < Math.Max(Size, next.Size) * NarrowestGutter;
        if (isNarrow || Marker.Match(text.ToString()).Length == text.Length) return false;
        if (Math.Abs(next.drawnAs - drawnAs) > 1 || !HasSizeOf(next)) return true;
        return GoesOn(direction: 1) || GoesOn(direction: -1);

        bool GoesOn(int direction)
        {
            PrintedLine[] near = [.. pieces.Where(other => (other.Baseline - Baseline) * direction / Size is > MostShift and < Nearby)];
            double gutterEnd = Right + (Size * NarrowestGutter);
            return !near.Any(other => other.Left < gutterEnd && other.Right > next.Left - (Size * NarrowestSpace))
                && near.Any(other => other.Left >= gutterEnd && other.Left < next.Left + (Size * DeepestIndent));
        }
    }

    private void Add(Glyph glyph, bool afterSpace)
    {
        const double SmallerAtLeast = 0.85, RaisedAtLeast = 0.2, Touching = -0.05;
        double gap = (glyph.X - Right) / Math.Max(Size, glyph.Size);
        bool isRaised = glyph.Size < Size * SmallerAtLeast && glyph.Y < Baseline - (Size * RaisedAtLeast);
        bool followsMark = Size < glyph.Size * SmallerAtLeast && Baseline < glyph.Y - (glyph.Size * RaisedAtLeast);
        if (text.Length > 0 && (gap > NarrowestSpace || (afterSpace && gap > Touching) || followsMark)) text.Append(' ');
        Right = Math.Max(Right, glyph.EndX);

        // A footnote's mark is no part of the word that it follows.
        if (isRaised && !char.IsLetter(glyph.Text[0])) return;
        text.Append(glyph.Text);
        Vote(glyph.Size, glyph.Y, 1);
    }

    private void Add(PrintedLine piece)
    {
        if (piece.Left - Right > Math.Max(Size, piece.Size) * NarrowestSpace) text.Append(' ');
        text.Append(piece.text);
        drawnAs = piece.drawnAs;
        Right = Math.Max(Right, piece.Right);
        Vote(piece.Size, piece.Baseline, piece.glyphsOfSize);
    }

    /// <summary>Keeps the size and baseline of the majority of the glyphs (Boyer and Moore's vote).</summary>
    private void Vote(double size, double baseline, int glyphs)
    {
        glyphsOfSize += PrintedBlock.AreOneSize(size, Size) ? glyphs : -glyphs;
        if (glyphsOfSize > 0) return;
        Size = size;
        Baseline = baseline;
        glyphsOfSize = Math.Max(1, -glyphsOfSize);
    }
}
