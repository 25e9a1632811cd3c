namespace LmAdapt.Text;

/// <summary>Tables as text: CSV, TSV, and lists such as <c>a.wav|words</c>.</summary>
internal sealed class DelimitedFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [TextFormat.Csv, TextFormat.Tsv];

    public override bool HasColumns(DocumentFile file) => true;

    /// <summary>Whether the name or the user says that the file is a table, or else its first lines leave little doubt.</summary>
    public static bool IsTable(DocumentFile file)
    {
        const double LeastRegularity = 0.9;
        FileHead head = file.Head;
        if (head.HasExtension(".csv", ".tsv", ".tab", ".psv")) return true;
        if (file.Columns.Count == 0 && !head.Filled.Any(HasBareSeparator)) return false;
        char separator = DelimitedRows.FindSeparator(head.Lines);
        if (separator == DelimitedRows.NoSeparator) return false;
        if (file.Columns.Count > 0 && !file.IsAmongOthers) return true;
        if (DelimitedRows.Regularity(head.Lines, separator) < LeastRegularity && separator is not (',' or ';')) return false;
        DelimitedRow[] rows = [.. head.Lines.Where(line => line.Text.Trim().Length > 0).Select(line => Split(line, separator))];
        var sample = new TableSample(rows, []);
        if (rows.Length > 1 && sample.NamedTextColumn is not null) return true;

        // Prose has commas, and some people part words with tabs: it takes a column of something other than words.
        bool startsWithIds = sample.Columns[0].HoldsCodes
            && head.Filled.All(line => !line.Split(separator)[0].Contains(" ") && !line.Contains(separator + " "));
        bool hasOtherData = separator is ',' or ';' ? startsWithIds : sample.Columns.Any(column => !column.HoldsWords);
        return hasOtherData && sample.Columns.Any(column => column.HoldsWords && column.MeanWords > 1);
    }

    public static IEnumerable<DelimitedRow> Rows(DocumentFile file) =>
        DelimitedRows.Read(file.ReadLines(), SeparatorOf(file), file.Path);

    public override LineKind KindOfLines(DocumentFile file) => LineKind.Sentence;

    public override bool Recognizes(DocumentFile file)
    {
        PlainText.RefuseOtherKinds(file.Head);
        return IsTable(file);
    }

    public override IEnumerable<TextLine> Read(DocumentFile file) =>
        new TableText(file.Path, file.Columns, file.Job) { IsDelimited = true }.Read(Rows(file));

    private static char SeparatorOf(DocumentFile file)
    {
        bool saysTabs = file.NamedFormat == TextFormat.Tsv || file.Head.HasExtension(".tsv", ".tab");
        if (saysTabs && file.Head.Filled.Any(line => line.Contains("\t"))) return '\t';
        char separator = DelimitedRows.FindSeparator(file.Head.Lines);

        // A lone header such as "text" is no title: the commas below it are part of the text.
        bool startsWithName = file.Head.Filled is [var first, ..] && TableSample.IsNameOf(first.Trim('"'), file.Columns);
        return startsWithName && !IsHeaded(file, separator) ? DelimitedRows.NoSeparator : separator;
    }

    /// <summary>In prose a space follows each comma and semicolon.</summary>
    private static bool HasBareSeparator(string line) => line.Replace(", ", "").Replace("; ", "").IndexOfAny(['\t', '|', ',', ';']) >= 0;

    private static bool IsHeaded(DocumentFile file, char separator) =>
        file.Head.Filled is [_, var second, ..] && second.Split(separator) is { Length: > 1 } cells
        && cells.Any(cell => TableSample.IsNameOf(cell.Trim(' ', '"'), file.Columns));

    private static DelimitedRow Split(TextLine line, char separator) =>
        new(line.Number, [.. line.Text.Split(separator).Select(cell => cell.Trim(' ', '"'))]);
}
