using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Finds the entries of a list as people type or export it: with comments, bullets, commas, counts, headings or columns.
/// Whatever is left out and might have been an entry is named in a warning.
/// </summary>
/// <param name="path">Null for lines that come from no file.</param>
internal sealed class TypedList(string? path, Job job)
{
    /// <summary>So many names in a row that all end in a number are no coincidence.</summary>
    private const int SurelyCounted = 6;

    private const int LeastRows = 3, MostTitles = 3, LongestQuote = 40;

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Comment = new(@"^(#|//|;|sep=.$|```)");
    private static readonly Regex Hashtag = new(@"^#\p{L}\S*$");
    private static readonly Regex TrailingComment = new(@"\s(#|//)(\s.*)?$|\s#\p{L}.*$");
    private static readonly Regex Bullet = new(@"^([-*+–—]\s+(\[[ xX]\]\s+)?|[•◦▪‣·]\s*|[0-9]{1,4}[.)]\s+)");
    private static readonly Regex Gloss = new(@"^(?<entry>[^,;\t""]+?)(:\s|\s[-–—]\s)\s*(?<gloss>\S.*)$");
    private static readonly Regex Label = new(@"^[^,;\t"":]+:(\s+(?=.*[,;])|$)");
    private static readonly Regex LeadingCount = new(@"^(?<count>[0-9]{1,15}) (?<entry>.*\p{L}.*)$");
    private static readonly Regex TrailingCount = new(@"^(?<entry>.*\p{L}.*?)( :|:| \(| )(?<count>-?[0-9]{1,15}(\.[0-9]+)?)\)?$");
    private static readonly Regex Number = new(@"^[-+]?[0-9]+([-.,:/ T][0-9]+)*([eE][-+]?[0-9]+)?%?$");
    private static readonly Regex Total = new("^(grand )?(total|sum):?$", AnyCase);

    private static readonly Regex TermHeading = new(
        @"^((key|first|last|full|given|family|sur|product|company|display|brand|drug|speaker)[ _-]?)?(term|name|word|phrase)s?$"
        + "|^(product|keyterm|hotword|vocabulary|glossary)s?$",
        AnyCase);

    /// <summary>Whether a column or a property of this name holds terms.</summary>
    public static bool IsTermHeading(string name) => TermHeading.IsMatch(name);

    public static string Shorten(string text) => text.Length <= LongestQuote ? text : text.Substring(0, LongestQuote) + "...";

    public IReadOnlyList<TextLine> Entries(IEnumerable<TextLine> lines)
    {
        List<TextLine> content = WithoutGlosses(WithoutComments(lines));
        char[] separators = ListCells.SeparatorsOf(content, path);
        List<Row> rows = [.. content.Select(line => new Row(line.Number, ListCells.Split(Label.Replace(line.Text, ""), separators)))];
        rows.RemoveAll(row => row.Cells.All(cell => cell.Text.Length == 0));
        if (rows.Count == 0) return [];

        if (rows.Count > 2 && Total.IsMatch(rows[^1].Cells[0].Text) && rows[^1].Cells.Any(IsNumber))
        {
            Say(rows[^1].Line, "The last row was read as a total, and left out.", "If it is an entry, move it up.");
            rows.RemoveAt(rows.Count - 1);
        }

        List<Row> chosen = NamedColumns(WithoutTitle(rows)) ?? UnnamedColumns(rows, isTabbed: separators is ['\t']);
        List<TextLine> entries = [.. chosen.SelectMany(TextCells)];
        bool mayHaveCounts = rows.All(row => row.Cells is [{ IsQuoted: false }]);
        return mayHaveCounts ? WithoutCounts(entries) : entries;
    }

    private static bool IsNumber(ListCell cell) => Number.IsMatch(cell.Text);

    private static bool IsText(ListCell cell) => cell.Text.Length > 0 && !IsNumber(cell);

    // A number beside text is its count, its id or a date. Alone, it is an entry.
    private static IEnumerable<TextLine> TextCells(Row row)
    {
        bool hasText = row.Cells.Any(IsText);
        return row.Cells.Where(cell => hasText ? IsText(cell) : cell.Text.Length > 0).Select(cell => new TextLine(row.Line, cell.Text));
    }

    private static List<Row> Columns(IEnumerable<Row> rows, int[] columns) =>
        [.. rows.Select(row => row with { Cells = [.. row.Cells.Where((_, column) => columns.Contains(column))] })];

    private static int[] TextColumns(IReadOnlyList<Row> rows) => [.. rows
        .SelectMany(row => Enumerable.Range(0, row.Cells.Length).Where(column => IsText(row.Cells[column])))
        .Distinct()
        .OrderBy(column => column)];

    private List<TextLine> WithoutComments(IEnumerable<TextLine> lines)
    {
        var kept = new List<TextLine>();
        var hashtags = new List<TextLine>();
        foreach (TextLine line in lines)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            string text = line.Text.Trim(' ', '\r', '\u00A0');
            string start = text.TrimStart();
            if (Hashtag.IsMatch(start)) hashtags.Add(line);
            if (start.Length == 0 || Comment.IsMatch(start)) continue;
            if (!text.Contains("\"")) text = TrailingComment.Replace(text, "");
            kept.Add(new(line.Number, Bullet.IsMatch(start) ? Bullet.Replace(text.TrimStart(), "") : text));
        }

        if (hashtags.Count > 0)
        {
            Say(hashtags[0].Number, $"'{Shorten(hashtags[0].Text.Trim())}' was read as a comment.", "To keep it, put it in double quotes.");
        }

        return kept;
    }

    // In a glossary most lines are "entry: what it means". "People: Ana, Jan" is a labelled list instead.
    private List<TextLine> WithoutGlosses(List<TextLine> lines)
    {
        Match[] matches = [.. lines.Select(line => Gloss.Match(line.Text))];
        int glossed = matches.Count(match => match.Success && !IsListOfNames(match.Groups["gloss"].Value));
        if (glossed < 2 || 2 * glossed <= lines.Count) return lines;

        int first = Array.FindIndex(matches, match => match.Success);
        if (!matches.All(match => !match.Success || Number.IsMatch(match.Groups["gloss"].Value)))
        {
            Say(lines[first].Number, $"What follows a colon or a dash, such as '{Shorten(matches[first].Groups["gloss"].Value)}', "
                + "was read as an explanation and left out.", "To keep a whole line, put it in double quotes.");
        }

        return [.. lines.Select((line, i) => matches[i].Success ? new TextLine(line.Number, matches[i].Groups["entry"].Value) : line)];

        static bool IsListOfNames(string text) =>
            text.Split(',', ';') is { Length: > 1 } parts && parts.All(part => Utterance.Split(part).Length <= 3);
    }

    /// <summary>The rows from the headings on, if a few shorter rows stand above those.</summary>
    private static List<Row> WithoutTitle(List<Row> rows)
    {
        int titles = rows.FindIndex(0, Math.Min(rows.Count, MostTitles + 1), row => row.Cells.Any(cell => IsTermHeading(cell.Text)));
        return titles > 0 && rows.Take(titles).All(row => Filled(row) < Filled(rows[titles])) ? [.. rows.Skip(titles)] : rows;

        static int Filled(Row row) => row.Cells.Count(cell => cell.Text.Length > 0);
    }

    /// <summary>The columns whose headings say that they hold terms; null if there are none.</summary>
    private List<Row>? NamedColumns(List<Row> rows)
    {
        ListCell[] headings = rows[0].Cells;
        int[] named = [.. Enumerable.Range(0, headings.Length).Where(column => IsTermHeading(headings[column].Text))];
        int own = Array.FindIndex(headings, heading => heading.Text.Equals("Term", StringComparison.OrdinalIgnoreCase));
        if (own >= 0) named = [own];
        if (named.Length == 0) return null;
        if (rows.Count == 1) return ListCells.IsTableName(path) ? [] : null;

        List<Row> body = [.. rows.Skip(1)];
        if (headings.Length == 1)
        {
            if (path is null) return null;
            if (!ListCells.IsTableName(path) && !headings[0].IsQuoted)
            {
                Say(rows[0].Line, $"'{headings[0].Text}' was read as a heading.", "If it is an entry, move it down.");
            }

            return body;
        }

        if (2 * body.Count(row => row.Cells.Length == headings.Length) <= body.Count) return null;
        string[] others = [.. TextColumns(body).Except(named).Where(column => column < headings.Length).Select(column => headings[column].Text)];
        if (others.Length > 0 && own < 0)
        {
            Say(rows[0].Line, $"Only the column '{string.Join("' and '", named.Select(column => headings[column].Text))}' was read, "
                + $"not '{Shorten(string.Join("', '", others))}'.", $"To read another, head it 'Term'.");
        }

        return Columns(body, named);
    }

    private List<Row> UnnamedColumns(List<Row> rows, bool isTabbed)
    {
        int width = rows[0].Cells.Length;
        bool isTable = rows.Count > 1 && width > 1 && rows.All(row => row.Cells.Length == width);
        if (!isTable) return rows;

        bool hasHeadings = Enumerable.Range(0, width)
            .Any(column => IsText(rows[0].Cells[column]) && rows.Skip(1).All(row => IsNumber(row.Cells[column])));
        List<Row> body = hasHeadings ? [.. rows.Skip(1)] : rows;
        int[] columns = TextColumns(body);
        if (columns.Length < 2) return body;

        if (isTabbed || hasHeadings)
        {
            Say(body[0].Line, $"Only the first column of text was read, which starts with '{Shorten(body[0].Cells[columns[0]].Text)}'.",
                "To choose another, head it 'Term'.");
            return Columns(body, [columns[0]]);
        }

        if (ListCells.IsTableName(path))
        {
            Say(rows[0].Line, "Every cell of the table was read as an entry.", "To read one column, head it 'Term'.");
        }

        return body;
    }

    // "12 bees" and "bees 12" are counted words, but "7 Eleven" and "Windows 11" are names.
    private List<TextLine> WithoutCounts(List<TextLine> entries)
    {
        foreach (Regex layout in new[] { LeadingCount, TrailingCount })
        {
            if (entries.Count == 0 || !entries.All(entry => layout.IsMatch(entry.Text))) continue;
            Match[] matches = [.. entries.Select(entry => layout.Match(entry.Text))];
            List<TextLine> bare = [.. entries.Select((entry, i) => new TextLine(entry.Number, matches[i].Groups["entry"].Value.Trim()))];
            double[] counts = [.. matches.Select(match => double.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture))];
            bool areWords = bare.All(entry => !entry.Text.Any(char.IsUpper));
            bool areRanked = counts.Length >= LeastRows && counts.Zip(counts.Skip(1), (above, below) => above >= below).All(holds => holds);
            bool areCounts = path is null ? areRanked && areWords : areWords || areRanked || counts.Length >= SurelyCounted;
            string example = Shorten(entries[0].Text);
            if (!areCounts)
            {
                if (path is not null)
                {
                    Say(entries[0].Number, $"The number in '{example}' was read as part of the entry.", "Put a tab or a comma before a count.");
                }

                return entries;
            }

            if (!areWords || counts.Length < LeastRows)
            {
                Say(entries[0].Number, $"The number in '{example}' was read as a count.", "If it is part of the entry, put that in double quotes.");
            }

            return bare;
        }

        return entries;
    }

    private void Say(long line, string reading, string cure) => Guess.Aloud(job, path, reading, cure, line);

    private sealed record Row(long Line, ListCell[] Cells);
}
