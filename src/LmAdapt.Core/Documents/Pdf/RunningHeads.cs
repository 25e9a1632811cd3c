using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Finds what is printed in the top and bottom margins of page after page: titles, authors, dates and page numbers.
/// </summary>
internal static class RunningHeads
{
    private const int MostLines = 3, MostPagesOfShortDocument = 5;

    /// <summary>The shares of a page's height, from the top and from the bottom, where they may stand.</summary>
    private const double TopMargin = 0.15, BottomMargin = 0.2;

    /// <summary>Heads are no larger than this, against the body. A slide's title is, and stays.</summary>
    private const double LargestSize = 1.12;

    /// <summary>How many points a head may move from page to page.</summary>
    private const double Drift = 3;

    public static void Remove(IReadOnlyList<PageLayout> pages)
    {
        double bodySize = BodySize(pages);
        Candidate[] candidates = [.. pages.SelectMany(page => Candidates(page, bodySize))];
        int pagesWithText = pages.Count(page => page.Blocks.Count > 0);
        foreach (Candidate head in Levels(candidates).SelectMany(level => Heads(level, pagesWithText)))
        {
            head.Page.Blocks.Remove(head.Block);
        }
    }

    /// <summary>Which of the candidates at one height are running heads.</summary>
    private static IEnumerable<Candidate> Heads(List<Candidate> level, int pages)
    {
        bool isLong = pages > MostPagesOfShortDocument;
        int leastRepeats = isLong ? 3 : 2;
        ILookup<string, Candidate> alike = level.ToLookup(head => head.Key);
        HashSet<Candidate> repeated = [.. alike.Where(same => PagesOf(same) >= leastRepeats).SelectMany(same => same)];
        bool isHeadLevel = PagesOf(repeated) * 3 >= pages && repeated.Count * 2 >= level.Count;
        if (!isHeadLevel) return level.Where(head => head.IsPageNumber);

        // Where heads stand on many pages, one that names a short chapter need not repeat.
        return isLong ? level : level.Where(head => head.IsPageNumber || repeated.Contains(head));
    }

    private static int PagesOf(IEnumerable<Candidate> heads) => heads.Select(head => head.Page.Number).Distinct().Count();

    private static bool IsInMargin(PrintedBlock block, PageLayout page) =>
        block.Bottom < page.Height * TopMargin || block.Top > page.Height * (1 - BottomMargin);

    /// <summary>The blocks outside the margins, or all if there are none.</summary>
    private static List<PrintedBlock> Body(PageLayout page) =>
        page.Blocks.FindAll(block => !IsInMargin(block, page)) is { Count: > 0 } inner ? inner : page.Blocks;

    /// <summary>The size that most letters of the body have.</summary>
    private static double BodySize(IEnumerable<PageLayout> pages) => pages
        .SelectMany(Body)
        .GroupBy(block => Math.Round(block.Size, 1))
        .OrderByDescending(same => same.Sum(block => block.Texts.Sum(line => line.Length)))
        .Select(same => same.Key)
        .FirstOrDefault();

    /// <summary>The short, small blocks in the margins that lie beyond all the page's other text.</summary>
    private static IEnumerable<Candidate> Candidates(PageLayout page, double bodySize)
    {
        List<PrintedBlock> marginal = page.Blocks.FindAll(block =>
            block.Lines.Count <= MostLines && block.Size <= bodySize * LargestSize && block.Top > -block.Size && IsInMargin(block, page));
        PrintedBlock[] body = [.. page.Blocks.Except(marginal).Where(block => block.Top > -block.Size)];
        if (body.Length == 0) return Outermost(marginal, page);
        double top = body.Min(block => block.Top), bottom = body.Max(block => block.Bottom);
        return marginal.Where(block => block.Bottom < top || block.Top > bottom).Select(block => new Candidate(page, block));
    }

    /// <summary>
    /// On a page whose little text all lies in the margins, the first and the last block, if a third is there to be its body.
    /// </summary>
    private static IEnumerable<Candidate> Outermost(List<PrintedBlock> blocks, PageLayout page)
    {
        PrintedBlock[] sorted = [.. blocks.OrderBy(block => block.Top)];
        IEnumerable<PrintedBlock> outer = sorted.Length > 2
            ? [sorted[0], sorted[sorted.Length - 1]]
            : sorted.Where(block => block.Top > page.Height / 2);
        return outer.Select(block => new Candidate(page, block));
    }

    /// <summary>The candidates that stand at one height.</summary>
    private static List<List<Candidate>> Levels(IEnumerable<Candidate> candidates)
    {
        var levels = new List<List<Candidate>>();
        foreach (Candidate head in candidates.OrderBy(head => head.Block.Bottom))
        {
            if (levels is [.., var last] && head.Block.Bottom - last[0].Block.Bottom <= Drift) last.Add(head);
            else levels.Add([head]);
        }

        return levels;
    }

    private sealed class Candidate(PageLayout page, PrintedBlock block)
    {
        public PageLayout Page => page;

        public PrintedBlock Block => block;

        /// <summary>Its letters, which stay the same while its numbers change.</summary>
        public string Key { get; } = string.Concat(string.Concat(block.Texts).Where(char.IsLetter));

        public bool IsPageNumber =>
            block.Texts is [var only] && Regex.IsMatch(only, @"^\W*([Pp]age )?\d{1,4}( ?(/|of) ?\d{1,4})?\W*$");
    }
}
