namespace LmAdapt.Text;

/// <summary>Lines of one size that stand one under another: a column's paragraphs, a heading, a caption or a cell.</summary>
internal sealed class PrintedBlock
{
    private PrintedBlock(List<PrintedLine> lines)
    {
        Lines = lines;
        Texts = [.. lines.Select(line => line.Text)];
        Left = lines.Min(line => line.Left);
        Right = lines.Max(line => line.Right);
    }

    public IReadOnlyList<PrintedLine> Lines { get; }

    /// <summary>The text of each line.</summary>
    public IReadOnlyList<string> Texts { get; }

    public double Left { get; }

    public double Right { get; }

    public double Size => Lines[0].Size;

    public double Top => Lines[0].Baseline - (Size * 0.7);

    public double Bottom => Lines[Lines.Count - 1].Baseline;

    public static bool AreOneSize(double one, double other) => Math.Max(one, other) < Math.Min(one, other) * 1.08;

    /// <summary>Each line alone, for a page that is too crowded to lay out.</summary>
    public static List<PrintedBlock> OfEach(List<PrintedLine> lines) => [.. lines.Select(line => new PrintedBlock([line]))];

    public static List<PrintedBlock> Of(List<PrintedLine> unsorted)
    {
        PrintedLine[] lines = [.. unsorted.OrderBy(line => line.Baseline)];
        List<int>[] above = [.. Enumerable.Range(0, lines.Length).Select(index => Above(lines, index))];
        double widestLeading = WidestLeading(lines, above);
        foreach ((List<int> others, int index) in above.Select((others, index) => (others, index)))
        {
            others.RemoveAll(other => Leading(lines[other], lines[index]) > widestLeading);
        }

        // A line over two columns, or under two, belongs to neither.
        ILookup<int, int> below = above.SelectMany(others => others).ToLookup(other => other);
        var blocks = new List<List<PrintedLine>>();
        var blockOf = new List<PrintedLine>[lines.Length];
        for (int index = 0; index < lines.Length; index++)
        {
            bool continues = above[index] is [int only] && below[only].Count() == 1 && lines[only].HasSizeOf(lines[index]);
            blockOf[index] = continues ? blockOf[above[index][0]] : [];
            if (!continues) blocks.Add(blockOf[index]);
            blockOf[index].Add(lines[index]);
        }

        return [.. blocks.Select(block => new PrintedBlock(block))];
    }

    /// <summary>The distance between two baselines, in ems.</summary>
    public static double Leading(PrintedLine upper, PrintedLine lower) =>
        (lower.Baseline - upper.Baseline) / Math.Max(upper.Size, lower.Size);

    /// <summary>The lines of the nearest row above a line that stand over it.</summary>
    private static List<int> Above(PrintedLine[] lines, int index)
    {
        const double SameRow = 0.5, Farthest = 3;
        var found = new List<int>();
        PrintedLine line = lines[index];
        for (int other = index - 1; other >= 0 && line.Baseline - lines[other].Baseline < line.Size * Farthest; other--)
        {
            if (found.Count > 0 && Leading(lines[other], lines[found[0]]) > SameRow) break;
            if (lines[other].Overlaps(line) && Leading(lines[other], line) > SameRow) found.Add(other);
        }

        return found;
    }

    /// <summary>Somewhat more than the page's usual distance between lines, so that double spacing is no break.</summary>
    private static double WidestLeading(PrintedLine[] lines, List<int>[] above)
    {
        const double Single = 1.55, Double = 2.6, Tolerance = 1.2;
        double[] leadings =
        [
            .. Enumerable.Range(0, lines.Length)
                .Where(index => above[index].Count == 1 && lines[above[index][0]].HasSizeOf(lines[index]))
                .Select(index => Leading(lines[above[index][0]], lines[index]))
                .OrderBy(leading => leading),
        ];
        return leadings.Length == 0 ? Single : Math.Clamp(leadings[leadings.Length / 3] * Tolerance, Single, Double);
    }
}
