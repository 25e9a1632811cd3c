using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>A table with an utterance a row. Its header names the columns as JSON records name their fields.</summary>
internal sealed class TableLayout : TranscriptLayout
{
    /// <summary>How far down the header may stand, below titles and comments.</summary>
    private const int LowestHeader = 12;

    private static readonly char[] Separators = ['\t', ',', ';', '|'];

    // Audacity's labels, which have no header.
    private static readonly Regex TimedRow = new(@"^[0-9][0-9:.,]*\t[0-9][0-9:.,]*\t[^\t]*\p{L}[^\t]*$");
    private static readonly Regex Unit = new(@"\s*[(\[]\w+[)\]]$");

    public override IReadOnlyList<string> Extensions => [".tsv", ".csv"];

    public override bool BreaksSentences => true;

    /// <summary>
    /// Whether a file that is wanted as a transcript is a table. As a corpus, one without times is read as any table is.
    /// </summary>
    public static bool IsTable(FileHead head)
    {
        if (head.HasExtension(".tsv", ".csv", ".psv")) return true;
        if (FindHeader(head) is { Names.Count: > 1, IsFirst: true, HasShortNames: true }) return true;
        return head.Filled.Count > 0 && head.Filled.All(HasIdBeforeBar);

        static bool HasIdBeforeBar(string line) => line.Split('|') is [var id, _, ..] && !id.Contains(' ') && UtteranceIds.LooksLikeId(id);
    }

    public override bool IsNamedBy(FileHead head) => false;

    public override Evidence Recognize(FileHead head)
    {
        if (FindHeader(head) is { HasTimes: true }) return Evidence.Signature;
        return head.Filled.All(TimedRow.IsMatch) ? Evidence.Shape : Evidence.None;
    }

    public override IEnumerable<Utterance> Read(TranscriptSource source)
    {
        TextLine[] lines = [.. source.Lines];
        FileHead head = FileHead.Of(source.Path, lines);
        Header? header = FindHeader(head, source.Column);
        char separator = header?.Separator ?? DelimitedRows.FindSeparator(head.Lines);
        IEnumerable<TextLine> body = lines.Where(line => line.Number >= (header?.Line ?? 0)).Select(WithUsualEscapes);
        DelimitedRow[] rows = [.. DelimitedRows.Read(body, separator, source.Path).Where(IsFilled)];
        if (rows.Length == 0) return [];
        string[] names = header is null ? GuessNames(rows, source) : [.. rows[0].Cells.Select(NameOf)];
        var records = new TranscriptRecords(source);
        // Files that were joined repeat their header.
        IEnumerable<DelimitedRow> filled = rows.Where(row => header is null || !row.Cells.SequenceEqual(rows[0].Cells));
        return records.Finish(Records(filled, names, separator, source).Select(records.Named));
    }

    // A spreadsheet may end in a row of sums, which has no text.
    private static bool IsFilled(DelimitedRow row)
    {
        bool isSum = row.Cells[0] == "Total" && row.Cells.Length > 1 && !row.Cells.Skip(1).Any(cell => cell.Any(char.IsLetter));
        return !isSum && row.Cells.Any(cell => cell.Trim().Length > 0);
    }

    // Older versions of whisper.cpp put a backslash before a quote.
    private static TextLine WithUsualEscapes(TextLine line) =>
        line.Text.EndsWith("\"", StringComparison.Ordinal) ? line with { Text = line.Text.Replace("\\\"", "\"\"") } : line;

    private static string NameOf(string cell) => Unit.Replace(cell.Trim(' ', '"', '\u00A0'), "");

    private static Header? FindHeader(FileHead head, string? column = null)
    {
        string[] textNames = column is null ? TranscriptRecords.TextNames : [column];
        foreach (TextLine line in head.Lines.Take(LowestHeader))
        {
            foreach (char separator in Separators)
            {
                string[] cells = line.Text.Split(separator);
                // A lone name is the header of a table with one column, which has no separator.
                if (cells.Length == 1 && line.Text.IndexOfAny(Separators) >= 0) continue;
                JsonObject names = JsonFields.NewLoose(line.Number);
                foreach (string cell in cells) names[NameOf(cell)] = null;
                if (!textNames.Any(names.ContainsKey)) continue;
                return new(names, cells.Length > 1 ? separator : DelimitedRows.NoSeparator, line.Text.Trim() == head.Filled[0]);
            }
        }

        return null;
    }

    // Without a header, a table is 'start end text', or 'id text' with any columns between.
    private static string[] GuessNames(DelimitedRow[] rows, TranscriptSource source)
    {
        if (source.Column is not null) throw source.NoSuchColumn(rows[0].Cells);
        int width = rows.Min(row => row.Cells.Length);
        if (rows.All(row => row.Cells.Length == 1)) return ["text"];
        if (width > 2 && rows.All(row => Times.Seconds(row.Cells[0]) <= Times.Seconds(row.Cells[1])))
        {
            return width == 4 ? ["start", "end", "speaker", "text"] : ["start", "end", "text"];
        }

        string[] firstCells = [.. rows.Select(row => row.Cells[0].Trim())];
        bool haveIds = UtteranceIds.AreDistinct(firstCells, id => UtteranceIds.LooksLikeId(id) || id.All(char.IsDigit));
        if (!haveIds || width < 2)
        {
            string message = "No column is known to hold the text. Name it with Import-Transcript -Column, or head it 'text'. "
                + $"The first row is {OddLines.Quote(string.Join(", ", rows[0].Cells))}.";
            throw new LmAdaptException("NoTextColumn", message, source.Path, rows[0].Line);
        }

        const string Cure = "To take another, add a header that calls it 'text'.";
        if (width > 2) Guess.Aloud(source.Job, source.Path, "The table has no header, so its last column was taken for the text.", Cure);
        string idName = UtteranceIds.IsAudioFile(firstCells[0]) ? "audio" : "id";
        return [idName, .. Enumerable.Repeat("", width - 2), "text"];
    }

    private static IEnumerable<JsonObject> Records(IEnumerable<DelimitedRow> rows, string[] names, char separator, TranscriptSource source)
    {
        int width = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        var shortRows = new OddLines(source.Path, "have too few cells, and were left out", "Give every row all the columns.");
        foreach (DelimitedRow row in rows)
        {
            if (row.Cells.Length < width - 1 || (width > 2 && row.Cells.Skip(1).All(cell => cell.Trim().Length == 0)))
            {
                shortRows.Add(new(row.Line, string.Join(" ", row.Cells)));
                continue;
            }

            JsonObject record = JsonFields.NewLoose(row.Line);
            // Unquoted text in the last column may hold the separator.
            string last = string.Join(separator.ToString(), row.Cells.Skip(width - 1)).TrimEnd(row.Cells.Length > width ? separator : ' ');
            for (int column = 0; column < width - 1; column++) record.TryAdd(names[column], row.Cells[column].Trim());
            record.TryAdd(names[width - 1], last.Trim());
            RequireTimes(record, source);
            yield return record;
        }

        shortRows.Say(source.Job);
    }

    private static void RequireTimes(JsonObject record, TranscriptSource source)
    {
        foreach (string name in TranscriptRecords.StartNames.Concat(TranscriptRecords.EndNames))
        {
            if (record.Label(name) is not { } cell || record.Seconds(name) is not null) continue;
            throw source.Invalid($"{OddLines.Quote(cell)} in the column '{name}' is not a time such as 62.5 or 00:01:02.5.", record.Line);
        }
    }

    private sealed record Header(JsonObject Names, char Separator, bool IsFirst)
    {
        public long Line => Names.Line;

        public bool HasTimes => TranscriptRecords.StartNames.Any(Names.ContainsKey) && TranscriptRecords.EndNames.Any(Names.ContainsKey);

        /// <summary>Whether the line is unlike a sentence with commas in it.</summary>
        public bool HasShortNames => Names.Keys.All(name => !name.Contains(' '));
    }
}
