namespace LmAdapt.Speech;

/// <summary>A cell of an alignment's cost table: so many words of the reference against so many of the hypothesis.</summary>
internal readonly record struct Cell(int Row, int Column);

/// <summary>
/// The cells of a cost table that are filled: in each row, the columns from <see cref="First"/> to <see cref="Last"/>. Both rise
/// from row to row, and a path leads through them from corner to corner.
/// </summary>
internal sealed class Corridor
{
    /// <summary>How far a path may stray from the cells that guide it, where they lie close together.</summary>
    private const int Margin = 64;

    /// <summary>
    /// What each word of a gap adds to the margin. Where two passages have changed places, the chain follows one, and a path along
    /// the other needs one and a half.
    /// </summary>
    private const int MarginPerGap = 2;

    /// <summary>
    /// A gap is measured over so many links of the chain, so that a few chance matches within it do not hide its size.
    /// </summary>
    private const int LinksPerGap = 6;

    private Corridor(int[] first, int[] last)
    {
        First = first;
        Last = last;
        for (int row = 0; row < first.Length; row++) Cells += Width(row);
    }

    public int[] First { get; }

    public int[] Last { get; }

    public long Cells { get; }

    public static Corridor Whole(int rows, int columns) => Band(rows, columns, Math.Max(rows, columns));

    /// <summary>The diagonals between the two corners, and <paramref name="margin"/> more on each side.</summary>
    public static Corridor Band(int rows, int columns, int margin)
    {
        int left = margin + Math.Max(0, rows - columns);
        int right = margin + Math.Max(0, columns - rows);
        var first = new int[rows + 1];
        var last = new int[rows + 1];
        for (int row = 0; row <= rows; row++)
        {
            first[row] = Math.Max(0, row - left);
            last[row] = Math.Min(columns, row + right);
        }

        return new(first, last);
    }

    /// <summary>
    /// The neighbourhood of a rising chain of cells. The longer a gap in the chain, the wider the corridor is on both sides of it,
    /// since a best path may well give up some matches to avoid the gap.
    /// </summary>
    public static Corridor Around(IEnumerable<Cell> chain, int rows, int columns)
    {
        var first = new int[rows + 1];
        var last = new int[rows + 1];
        Array.Fill(first, columns);
        Cell[] cells = [default, .. chain, new(rows, columns)];
        for (int at = 1; at < cells.Length; at++)
        {
            Cell from = cells[Math.Max(0, at - LinksPerGap)];
            Cell to = cells[at];
            int margin = Margin + (MarginPerGap * Math.Max(to.Row - from.Row, to.Column - from.Column));
            int top = Math.Max(0, from.Row - margin);
            int bottom = Math.Min(rows, to.Row + margin);
            first[bottom] = Math.Min(first[bottom], Math.Max(0, from.Column - margin));
            last[top] = Math.Max(last[top], Math.Min(columns, to.Column + margin));
        }

        for (int row = rows - 1; row >= 0; row--) first[row] = Math.Min(first[row], first[row + 1]);
        for (int row = 1; row <= rows; row++) last[row] = Math.Max(last[row], last[row - 1]);
        return new(first, last);
    }

    public int Width(int row) => Last[row] - First[row] + 1;
}
