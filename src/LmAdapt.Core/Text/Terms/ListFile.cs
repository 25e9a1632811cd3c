using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Opens a list of any kind of file as lines, the way it would look if it were typed or pasted.</summary>
internal static class ListFile
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex WorkbookName = new(@"\.xls[xm]$", AnyCase);
    private static readonly Regex JsonName = new(@"\.jsonl?$", AnyCase);
    private static readonly Regex DocumentName = new(@"\.(docx?|pptx?|xls|od[tps]|pdf|epub|x?html?)$", AnyCase);
    private static readonly Regex TextName = new(@"\.(txt|text|csv|tsv|tab|lst|list|md|vocab|dict?)(\.(gz|bz2|xz|zst))?$", AnyCase);
    private static readonly Regex PathStart = new(@"^(\.{1,2}|~|[A-Za-z]:)[\\/]|^[\\/].*[\\/]");

    /// <summary>Whether a string is meant as a file's name, even if there is no such file. <c>Node.js</c> and <c>TCP/IP</c> are not.</summary>
    public static bool LooksLikePath(string text) =>
        new[] { TextName, WorkbookName, JsonName, DocumentName, PathStart }.Any(pattern => pattern.IsMatch(text));

    public static IEnumerable<TextLine> ReadLines(string path, Job job)
    {
        if (WorkbookName.IsMatch(path)) return OfRows(TableFile.Rows(path, job));
        if (DocumentName.IsMatch(path) && TextFormats.ReadDocument(path, job) is { } paragraphs) return paragraphs;
        IEnumerable<TextLine> lines = InputFile.ReadLines(path, null, job);
        if (JsonName.IsMatch(path)) return OfJson(lines, path);
        return ListCells.IsTableName(path) ? WithWholeCells(lines) : lines;
    }

    private static string Quote(string cell) => $"\"{ListCells.Tidy(cell).Replace("\"", "\"\"")}\"";

    private static IEnumerable<TextLine> OfRows(IReadOnlyList<DelimitedRow> rows)
    {
        int width = rows.Select(row => row.Cells.Length).DefaultIfEmpty().Max();
        return rows.Select(row => new TextLine(
            row.Line, string.Join("\t", Enumerable.Range(0, width).Select(column => Quote(row.Cells.ElementAtOrDefault(column) ?? "")))));
    }

    /// <summary>Joins the lines of a cell that has line breaks between its quotes.</summary>
    private static IEnumerable<TextLine> WithWholeCells(IEnumerable<TextLine> lines)
    {
        var open = new List<TextLine>();
        int quotes = 0;
        foreach (TextLine line in lines)
        {
            quotes += line.Text.Count(character => character == '"');
            if (open.Count == 0 && !Regex.IsMatch(line.Text, "(^|[,;\t])\"")) quotes = 0;
            open.Add(line);
            if (quotes % 2 == 1) continue;
            yield return new(open[0].Number, string.Join(" ", open.Select(part => part.Text)));
            open.Clear();
        }

        foreach (TextLine line in open) yield return line;
    }

    private static List<TextLine> OfJson(IEnumerable<TextLine> lines, string path)
    {
        using var text = new StringReader(DocumentFile.Join(lines, path));
        return [.. JsonText.Json.ParseAll(text, path).SelectMany(EntriesOf).Select(entry => new TextLine(0, Quote(entry)))];
    }

    /// <summary>The strings of lists, the named member of records, or the keys of a table of numbers.</summary>
    private static IEnumerable<string> EntriesOf(object? value)
    {
        if (value is string entry) return [entry];
        if (value is List<object?> list) return list.SelectMany(EntriesOf);
        if (value is not JsonObject members) return [];
        if (members.Values.All(member => member is double)) return members.Keys;

        IEnumerable<object?> nested = members.Values.Where(member => member is List<object?> or JsonObject);
        IEnumerable<object?> named = members
            .Where(member => TypedList.IsTermHeading(member.Key) || member.Key == "value")
            .Select(member => member.Value);
        return (named.Any() ? named : nested).SelectMany(EntriesOf);
    }
}
