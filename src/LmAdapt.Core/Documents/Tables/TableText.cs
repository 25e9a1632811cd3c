using System.Globalization;

namespace LmAdapt.Text;

/// <summary>Takes the text out of a table: the columns that the user wants, or else the one that holds it.</summary>
/// <param name="path">The file, or null for records in memory.</param>
/// <param name="wanted">Names, or numbers from 1.</param>
internal sealed class TableText(string? path, IReadOnlyList<string> wanted, Job job)
{
    private const int SampleRows = 500;

    /// <summary>A column is clearly the text if it has this many times the words of the next.</summary>
    private const int ClearLead = 3;

    /// <summary>What messages call the table.</summary>
    public string Title { get; init; } = "the table";

    /// <summary>Whether the first row is known to name the columns.</summary>
    public bool HasHeader { get; init; }

    /// <summary>Whether the cells were cut at separators, so that a row of another width hints at a missing quote.</summary>
    public bool IsDelimited { get; init; }

    /// <summary>Each line of each chosen cell, with its row's line.</summary>
    public IEnumerable<TextLine> Read(IEnumerable<DelimitedRow> rows)
    {
        using var table = new Lookahead<DelimitedRow>(rows.Where(row => row.Cells.Any(cell => cell.Trim().Length > 0)), SampleRows);
        if (table.First.Count == 0) yield break;
        var sample = new TableSample(table.First, wanted, HasHeader);
        bool isNumbersWithNotes = wanted.Count == 0 && sample.HasNotes && !sample.Columns.Any(column => column.HoldsWords);
        IEnumerable<TextLine> cells = isNumbersWithNotes ? Notes(table.All()) : Body(table.All(), sample, table.First);
        foreach (TextLine cell in cells)
        {
            foreach (string line in cell.Text.Split('\n', '\r')) yield return cell with { Text = line };
        }
    }

    private static string List(IEnumerable<TableColumn> columns)
    {
        const int MostListed = 12;
        string[] labels = [.. columns.Where(column => !column.IsEmpty || column.Name.Length > 0).Select(column => column.Label)];
        return string.Join(", ", labels.Take(MostListed)) + (labels.Length > MostListed ? " and more" : "");
    }

    private IEnumerable<TextLine> Notes(IEnumerable<DelimitedRow> rows)
    {
        Guess.Aloud(
            job,
            path,
            $"No column of {Title} holds text, so its titles, headers and notes were read.",
            "Import-TextCorpus -Column names a column.");
        return rows.SelectMany(row => row.Cells.Where(TableColumn.IsWords).Select(cell => new TextLine(row.Line, cell)));
    }

    private IEnumerable<TextLine> Body(IEnumerable<DelimitedRow> rows, TableSample sample, IReadOnlyList<DelimitedRow> first)
    {
        TableColumn[] columns = wanted.Count > 0 ? [.. wanted.Select(name => Find(name, sample))] : [Choose(sample)];
        string[]? header = sample.HeaderRow < 0 ? null : first[sample.HeaderRow].Cells;
        if (sample.IsHeaderGuessed)
        {
            Guess.Aloud(
                job,
                path,
                $"The row {OddLines.Quote(string.Join(", ", header!))} was taken for the header of {Title}, and left out.",
                $"Import-TextCorpus -Column {columns[0].Argument} says so. If it is text, put a header above it.",
                first[sample.HeaderRow].Line);
        }

        var misfits = new OddLines(
            path,
            "have more or fewer cells than the table has columns",
            "Put quotes around each cell that holds the separator or a line break.");
        int width = sample.Columns.Count, last = columns.Max(column => column.Index);
        foreach (DelimitedRow row in rows.Skip(sample.HeaderRow + 1))
        {
            // Files that were joined repeat their header.
            if (header is not null && !HasHeader && row.Cells.SequenceEqual(header)) continue;
            bool overflows = row.Cells.Skip(width).Any(cell => cell.Trim().Length > 0);
            if (IsDelimited && (overflows || row.Cells.Length <= last)) misfits.Add(new(row.Line, string.Join(", ", row.Cells)));
            foreach (TableColumn column in columns)
            {
                bool takesOverflow = IsDelimited && overflows && column.Index == width - 1;
                string cell = string.Join(", ", row.Cells.Skip(column.Index).Take(takesOverflow ? row.Cells.Length : 1));
                if (!TableColumn.IsBlank(cell)) yield return new(row.Line, cell);
            }
        }

        misfits.Say(job);
    }

    private TableColumn Find(string name, TableSample sample)
    {
        TableColumn? found = sample.Columns.FirstOrDefault(column => column.Name == name)
            ?? sample.Columns.FirstOrDefault(column => TableSample.IsSameName(column.Name, name));
        if (found is null && int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            found = sample.Columns.ElementAtOrDefault(number - 1);
        }

        return found ?? throw new LmAdaptException(
            "ColumnNotFound", $"There is no column '{name}' in {Title}. Give -Column one of {List(sample.Columns)}.", path);
    }

    private TableColumn Choose(TableSample sample)
    {
        if (sample.NamedTextColumn is { } named) return Unmistaken(named, sample);
        TableColumn[] wordy = [.. sample.Columns.Where(column => column.HoldsWords).OrderByDescending(column => column.Words)];
        if (wordy is [var only] && (only.HoldsProse || sample.Columns.Count == 1)) return Unmistaken(only, sample);
        bool hasLeader = wordy is [{ HoldsProse: true } most, var next, ..]
            && (!next.HoldsProse || most.Words >= ClearLead * next.Words);
        if (wordy.Length != 1 && !hasLeader) throw Unclear(sample, wordy);
        return Doubted(wordy[0], "holds the most words", sample);
    }

    /// <summary>The column, which is safe to take unless another has the same name or far more words.</summary>
    private TableColumn Unmistaken(TableColumn chosen, TableSample sample)
    {
        bool hasRival = sample.Columns.Any(other => other != chosen && other.HoldsProse
            && (other.Words >= ClearLead * chosen.Words || TableSample.IsSameName(other.Name, chosen.Name)));
        if (hasRival) return Doubted(chosen, "is named as text", sample);
        Guess.Safe(job, path, $"The text of {Title} is in column {chosen.Argument}.");
        return chosen;
    }

    private TableColumn Doubted(TableColumn chosen, string reason, TableSample sample)
    {
        Guess.Aloud(
            job,
            path,
            $"Only column {chosen.Argument} of {Title} was read, since it {reason}.",
            $"Import-TextCorpus -Column names one or more of {List(sample.Columns)}.");
        return chosen;
    }

    private LmAdaptException Unclear(TableSample sample, TableColumn[] wordy)
    {
        string cause = wordy.Length == 0 ? $"No column of {Title} holds text" : $"Several columns of {Title} could be its text";
        string example = (wordy.FirstOrDefault() ?? sample.Columns[0]).Argument;
        string input = path is null ? "records" : "path";
        string cure = $"Name one or more, as in Import-TextCorpus -Column {example}, and give the result in place of the {input}.";
        return new("NoTextColumn", $"{cause}. The columns are {List(sample.Columns)}. {cure}", path);
    }
}
