namespace LmAdapt.Text;

/// <summary>
/// Orders a page's blocks by cutting it along its white space (Nagy and Seth's XY-cut). Columns come before rows, so that a gap
/// that two columns happen to share does not interleave them.
/// </summary>
internal static class ReadingOrder
{
    private const int DeepestCut = 30;

    public static IEnumerable<PrintedBlock> Of(List<PrintedBlock> blocks) => Cut(blocks, 0);

    private static IEnumerable<PrintedBlock> Cut(List<PrintedBlock> blocks, int depth)
    {
        if (blocks.Count < 2 || depth == DeepestCut) return blocks;
        List<List<PrintedBlock>> parts = Columns(blocks);
        if (parts.Count == 1) parts = Bands(blocks);
        else if (blocks.Count(block => GlyphText.IsRightToLeft(block.Texts[0])) * 2 > blocks.Count) parts.Reverse();
        return parts.Count == 1 ? Untangle(blocks, depth) : parts.SelectMany(part => Cut(part, depth + 1));
    }

    private static List<List<PrintedBlock>> Columns(List<PrintedBlock> blocks) =>
        Split(blocks, block => block.Left, block => block.Right);

    /// <summary>The rows, with neighbours kept together where a gutter runs through them all.</summary>
    private static List<List<PrintedBlock>> Bands(List<PrintedBlock> blocks)
    {
        var bands = new List<List<PrintedBlock>>();
        foreach (List<PrintedBlock> row in Split(blocks, block => block.Top, block => block.Bottom))
        {
            if (bands is [.., var last] && Columns([.. last, .. row]).Count > 1) last.AddRange(row);
            else bands.Add(row);
        }

        return bands;
    }

    /// <summary>Where no cut goes through, the widest block is usually what is in the way.</summary>
    private static List<PrintedBlock> Untangle(List<PrintedBlock> blocks, int depth)
    {
        PrintedBlock widest = blocks.OrderByDescending(block => block.Right - block.Left).First();
        List<PrintedBlock> rest = [.. Cut(blocks.FindAll(block => block != widest), depth + 1)];
        int under = rest.FindIndex(block => block.Top >= widest.Top && block.Right > widest.Left);
        rest.Insert(under < 0 ? rest.Count : under, widest);
        return rest;
    }

    /// <summary>The groups of blocks between which there is a gap along one axis.</summary>
    private static List<List<PrintedBlock>> Split(
        List<PrintedBlock> blocks, Func<PrintedBlock, double> start, Func<PrintedBlock, double> end)
    {
        var groups = new List<List<PrintedBlock>>();
        double reach = double.NegativeInfinity;
        foreach (PrintedBlock block in blocks.OrderBy(start))
        {
            if (start(block) > reach) groups.Add([]);
            groups[groups.Count - 1].Add(block);
            reach = Math.Max(reach, end(block));
        }

        return groups;
    }
}
