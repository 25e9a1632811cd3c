namespace LmAdapt.Text;

/// <summary>The first rows of a table, sorted into titles, a header and a body.</summary>
internal sealed class TableSample
{
    private const int LowestHeader = 12;

    /// <summary>What data sets call their text, best first.</summary>
    private static readonly string[] TextNames =
        ["text", "transcript", "transcription", "sentence", "sentences", "utterance", "normalizedtext", "content", "caption", "body"];

    private readonly IReadOnlyList<DelimitedRow> rows;
    private readonly int usualFill;

    /// <param name="wanted">The columns that the user named, which show where the header is.</param>
    public TableSample(IReadOnlyList<DelimitedRow> rows, IReadOnlyList<string> wanted, bool hasHeader = false)
    {
        this.rows = rows;
        usualFill = UsualFill(rows);
        int firstFull = rows.TakeWhile(row => Fill(row) < usualFill).Count();
        int named = hasHeader ? 0 : FindNamedHeader(firstFull, wanted);
        bool isContrasted = named < 0 && firstFull + 1 < rows.Count && StandsOut(firstFull);
        IsHeaderGuessed = named < 0 && !isContrasted && firstFull + 1 < rows.Count && IsTerse(firstFull);
        HeaderRow = named >= 0 ? named : isContrasted || IsHeaderGuessed ? firstFull : -1;
        Columns = ColumnsBelow(HeaderRow);
    }

    /// <summary>The header's place among the rows, or -1.</summary>
    public int HeaderRow { get; }

    /// <summary>Whether only its brevity says that the header is one.</summary>
    public bool IsHeaderGuessed { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>The column whose header says that it is the text, if there is one.</summary>
    public TableColumn? NamedTextColumn => TextNames
        .SelectMany(name => Columns.Where(column => Key(column.Name) == name && (column.HasWords || Columns.Count == 1)))
        .FirstOrDefault();

    /// <summary>Whether a phrase stands alone on a row, as a title or a note does.</summary>
    public bool HasNotes =>
        rows.Any(row => IsNote(row) && row.Cells.Any(cell => TableColumn.IsWords(cell) && TableColumn.CountWords(cell) > 2));

    /// <summary>Whether the cell is one of the wanted names or, if none is wanted, a usual name of text.</summary>
    public static bool IsNameOf(string cell, IReadOnlyList<string> wanted) =>
        wanted.Any(name => IsSameName(name, cell) && !name.All(char.IsDigit)) || TextNames.Contains(Key(cell));

    /// <summary>Case, spaces and punctuation make no difference.</summary>
    public static bool IsSameName(string one, string other) => Key(one) == Key(other) && Key(one).Length > 0;

    private static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static int Fill(DelimitedRow row) => row.Cells.Count(cell => cell.Trim().Length > 0);

    /// <summary>
    /// The commonest number of filled cells. Titles and notes have one, so one counts only if nearly all rows have it.
    /// </summary>
    private static int UsualFill(IReadOnlyList<DelimitedRow> rows)
    {
        int[] wide = [.. rows.Select(Fill).Where(fill => fill > 1)];
        if (wide.Length == 0 || wide.Length * 4 < rows.Count) return 1;
        return wide.GroupBy(fill => fill).OrderByDescending(same => same.Count()).ThenBy(same => same.Key).First().Key;
    }

    private bool IsNote(DelimitedRow row) => usualFill > 1 && Fill(row) == 1;

    private int FindNamedHeader(int firstFull, IReadOnlyList<string> wanted)
    {
        for (int row = 0; row < Math.Min(rows.Count, LowestHeader); row++)
        {
            if (IsNote(rows[row]) && rows[row].Cells[0].Trim().Length > 0 && firstFull > row && HasName(firstFull)) continue;
            if (!HasName(row)) continue;

            // Further down, "text" may be a value: it heads a column only if the cells below it are longer.
            if (row <= firstFull || ColumnsBelow(row).Any(column => IsNameOf(column.Name, wanted) && column.HoldsProse)) return row;
        }

        return -1;

        bool HasName(int row) => row < rows.Count
            && rows[row].Cells.Any(cell => IsNameOf(cell, wanted) && cell.TrimEnd() is not [.., '.' or '!' or '?']);
    }

    /// <summary>Whether the row has a name above a column of numbers or codes, and no number of its own.</summary>
    private bool StandsOut(int row) =>
        rows[row].Cells.All(cell => cell.Trim().Length == 0 || cell.Any(char.IsLetter))
        && ColumnsBelow(row).Any(column => column.IsUnlikeItsName);

    /// <summary>Whether the row has only short names, one of them above a column of prose.</summary>
    private bool IsTerse(int row)
    {
        const int MostWords = 2;
        IReadOnlyList<TableColumn> columns = ColumnsBelow(row);
        return columns.All(column => column.IsEmpty || IsShortName(column.Name))
            && columns.Any(column => column.HoldsProse && column.MeanWords > 2 * TableColumn.CountWords(column.Name));

        static bool IsShortName(string name) =>
            TableColumn.IsWords(name.Replace("_", "")) && TableColumn.CountWords(name) <= MostWords;
    }

    private TableColumn[] ColumnsBelow(int headerRow)
    {
        string[] header = headerRow < 0 ? [] : rows[headerRow].Cells;
        DelimitedRow[] body = [.. rows.Skip(headerRow + 1).Where(row => !IsNote(row) && !row.Cells.SequenceEqual(header))];
        int width = header.Length > 0 ? header.Length : body.Select(row => row.Cells.Length).DefaultIfEmpty().Max();
        return [.. Enumerable.Range(0, width).Select(Column)];

        TableColumn Column(int index)
        {
            string[] cells = [.. body.Select(row => row.Cells.ElementAtOrDefault(index) ?? "")];
            return new(index, header.ElementAtOrDefault(index)?.Trim() ?? "", cells);
        }
    }
}
