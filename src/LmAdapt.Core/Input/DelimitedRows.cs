namespace LmAdapt.Text;

/// <summary>A row of a table, and the line where it starts.</summary>
internal readonly record struct DelimitedRow(long Line, string[] Cells);

/// <summary>The CSV parser.</summary>
internal interface ICsvReader
{
    /// <summary>The rows that are not blank, with quotes as in RFC 4180. A quote that is never closed is an error.</summary>
    IEnumerable<DelimitedRow> Rows(IEnumerable<TextLine> lines, char separator, string path);
}

/// <summary>Cuts the lines of CSV, TSV and the like into rows of cells.</summary>
internal static class DelimitedRows
{
    /// <summary>Stands for the separator of a table that has one column: ASCII's unit separator, which no text holds.</summary>
    public const char NoSeparator = '\u001F';

    private const string Declaration = "sep=";

    // The rarer a character is in prose, the earlier it stands.
    private const string Separators = "\t|;,";

    /// <summary>The rows, with the separator that the first lines suggest.</summary>
    public static IEnumerable<DelimitedRow> Read(IEnumerable<TextLine> lines, string path)
    {
        using var text = new Lookahead<TextLine>(lines, FileHead.MostLines);
        foreach (DelimitedRow row in Read(text.All(), FindSeparator(text.First), path)) yield return row;
    }

    /// <summary>The rows that are not blank.</summary>
    public static IEnumerable<DelimitedRow> Read(IEnumerable<TextLine> lines, char separator, string path)
    {
        using var text = new Lookahead<TextLine>(lines.SkipWhile(line => DeclaredSeparator(line) is not null), FileHead.MostLines);

        // Most programs that write tabs or bars quote nothing, so a quote there may be text, and may never be closed.
        IEnumerable<DelimitedRow> rows = separator is ',' or ';' || NeedsQuotes(text.First, separator)
            ? LibraryBridge.Create<ICsvReader>("CsvRows").Rows(text.All(), separator, path)
            : SplitPlainly(text.All(), separator);
        foreach (DelimitedRow row in rows) yield return row;
    }

    /// <summary>The separator that cuts the most rows into the same number of cells, or <see cref="NoSeparator"/>.</summary>
    public static char FindSeparator(IReadOnlyList<TextLine> head)
    {
        const double LeastShare = 0.6;
        if (head.Count > 0 && DeclaredSeparator(head[0]) is { } declared) return declared;
        char best = Separators.OrderByDescending(separator => Regularity(head, separator)).First();
        return Regularity(head, best) >= LeastShare ? best : NoSeparator;
    }

    /// <summary>
    /// The share of the rows that fit the table's width, which must be two or more. A few titles may stand above it.
    /// </summary>
    public static double Regularity(IReadOnlyList<TextLine> head, char separator)
    {
        const int MostTitles = 5;
        const double TitleWeight = 0.25, OverflowWeight = 0.75;
        List<int> widths = Widths(head, separator);
        int titles = widths.TakeWhile(width => width == 1).Count();
        if (titles == widths.Count || titles > MostTitles) return 0;
        int[] rows = [.. widths.Skip(titles)];
        int usual = rows.Where(width => width > 1).GroupBy(width => width).OrderByDescending(same => same.Count()).First().Key;

        // Unquoted text in the last column makes rows too wide, never too narrow.
        double fitting = Math.Max(rows.Count(width => width == usual), OverflowWeight * rows.Count(width => width >= rows[0]));
        return titles > 0 && rows.Length == 1 ? 0 : fitting / (rows.Length + (TitleWeight * titles));
    }

    /// <summary>The line <c>sep=;</c> that Excel accepts above a table.</summary>
    private static char? DeclaredSeparator(TextLine line)
    {
        string text = line.Text.Trim('"');
        bool isDeclaration = text.Length == Declaration.Length + 1 && text.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase);
        return isDeclaration && text[Declaration.Length] is '\t' or (> '"' and <= '~') ? text[Declaration.Length] : null;
    }

    /// <summary>Whether there are cells in quotes, and all are well formed.</summary>
    private static bool NeedsQuotes(IReadOnlyList<TextLine> head, char separator)
    {
        List<int> plain = [.. SplitPlainly(head, separator).Select(row => row.Cells.Length)];
        if (separator == NoSeparator) return Widths(head, separator).Count < plain.Count;
        return Widths(head, separator).Distinct().Count() < plain.Distinct().Count();
    }

    /// <summary>The number of cells in each row. A quote counts only if it starts a cell, and its partner ends one.</summary>
    private static List<int> Widths(IReadOnlyList<TextLine> head, char separator)
    {
        string text = string.Concat(head.Where(line => !string.IsNullOrWhiteSpace(line.Text)).Select(line => line.Text + "\n"));
        var widths = new List<int>();
        int cells = 0;
        for (int at = 0; at < text.Length; at++)
        {
            at = text.IndexOfAny([separator, '\n'], at + QuotedLength(text, at, separator));
            cells++;
            if (text[at] != '\n') continue;
            widths.Add(cells);
            cells = 0;
        }

        return widths;
    }

    private static int QuotedLength(string text, int start, char separator)
    {
        int open = start;
        while (text[open] == ' ') open++;
        if (text[open] != '"') return 0;
        int close = text.IndexOf('"', open + 1);
        while (close >= 0 && text[close + 1] == '"') close = text.IndexOf('"', close + 2);
        if (close < 0) return 0;
        char next = text[close + 1];
        return next == separator || next is '\n' or ',' or ';' ? close - start : 0;
    }

    private static IEnumerable<DelimitedRow> SplitPlainly(IEnumerable<TextLine> lines, char separator) => lines
        .Where(line => !string.IsNullOrWhiteSpace(line.Text))
        .Select(line => new DelimitedRow(line.Number, Array.ConvertAll(line.Text.Split(separator), Unquote)));

    private static string Unquote(string cell)
    {
        if (cell is not ['"', .., '"']) return cell;
        string inner = cell.Substring(1, cell.Length - 2);
        return inner.Replace("\"\"", "").Contains("\"") ? cell : inner.Replace("\"\"", "\"");
    }
}
