namespace LmAdapt.Recipes;

/// <summary>A table as aligned lines for the screen. The paper's figures are left to the report, which has the room.</summary>
internal sealed class ScreenTable
{
    private const string Gap = "  ";

    public ScreenTable(ResultTable table)
    {
        IEnumerable<string> shown = table.Columns
            .Where(column => !column.StartsWith(ResultTable.Paper, StringComparison.Ordinal) && table.Rows.Exists(row => row[column] is not null));
        string[][] columns = [.. shown.Select(column => Align(column, table.Rows))];
        string[] lines = [.. Enumerable.Range(0, table.Rows.Count + 2).Select(line => string.Join(Gap, columns.Select(cells => cells[line])).TrimEnd())];
        Heading = $"{table.Layout.Name}\n\n{lines[0]}\n{lines[1]}";
        Lines = [.. lines.Skip(2)];
    }

    /// <summary>The table's name, and under it the names of its columns.</summary>
    public string Heading { get; }

    /// <summary>One for each row.</summary>
    public IReadOnlyList<string> Lines { get; }

    // A column's name, its underline and its cells, all of one width.
    private static string[] Align(string column, List<Map> rows)
    {
        string figure = column.EndsWith(ResultTable.Gain, StringComparison.Ordinal) ? column.Substring(0, column.Length - ResultTable.Gain.Length) : "";
        string name = rows.Exists(row => row.Has(figure)) ? ResultTable.Gain : column;
        string[] cells = [name, new('-', name.Length), .. rows.Select(row => Columns.Format(column, row[column]))];
        int width = cells.Max(cell => cell.Length);
        bool holdsNumbers = rows.TrueForAll(row => row[column] is null or long or double);
        return [.. cells.Select(cell => holdsNumbers ? cell.PadLeft(width) : cell.PadRight(width))];
    }
}
