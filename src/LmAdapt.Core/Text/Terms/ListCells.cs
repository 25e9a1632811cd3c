using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>What stands between two separators, with single spaces and without its quotes.</summary>
internal readonly record struct ListCell(string Text, bool IsQuoted);

/// <summary>Cuts the lines of a list or a table into cells.</summary>
internal static class ListCells
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly char[] Typed = [',', ';', '\t', '|', '，', '、', '；', '،'];
    private static readonly Regex TableName = new(@"\.(csv|tsv|tab)(\.(gz|bz2|xz|zst))?$", AnyCase);
    private static readonly Regex NameEnding = new(@"\G,\s+(inc|ltd|llc|llp|plc|gmbh|corp|jr|sr|ph\.?d)\.?\s*($|[,;\t])", AnyCase);
    private static readonly Regex Thousands = new(@"\G(?<=(^|[\s$€£])[0-9]{1,3}(,[0-9]{3})*),[0-9]{3}(?![0-9])");
    private static readonly Regex Emphasis = new(@"^(\*\*|__|[*`'])(?<text>.+)\1$|^[“„«‘](?<text>.+)[”“»’]$");

    public static bool IsTableName(string? path) => path is not null && TableName.IsMatch(path);

    /// <summary>A table has one separator, so that its cells may hold the others. A typed list may mix them.</summary>
    public static char[] SeparatorsOf(IReadOnlyList<TextLine> lines, string? path)
    {
        if (lines.Count == 0) return Typed;
        if (lines.All(line => line.Text.Trim().Contains("\t"))) return ['\t'];
        if (lines.All(line => line.Text.StartsWith("|", StringComparison.Ordinal))) return ['|'];
        return IsTableName(path) && lines.All(line => line.Text.Contains(";")) ? [';'] : Typed;
    }

    public static ListCell[] Split(string line, char[] separators)
    {
        var cells = new List<ListCell>();
        for (int at = 0; at <= line.Length; at++)
        {
            while (at < line.Length && line[at] == ' ') at++;
            cells.Add(ReadQuoted(line, ref at, separators) ?? ReadPlain(line, ref at, separators));
        }

        return [.. cells];
    }

    /// <summary>Null, with the position unchanged, unless the whole cell is in double quotes.</summary>
    private static ListCell? ReadQuoted(string line, ref int at, char[] separators)
    {
        if (at == line.Length || line[at] != '"') return null;
        var text = new StringBuilder();
        for (int next = at + 1; next < line.Length; next++)
        {
            bool isDoubled = line[next] == '"' && next + 1 < line.Length && line[next + 1] == '"';
            if (line[next] != '"' || isDoubled)
            {
                text.Append(line[next]);
                if (isDoubled) next++;
                continue;
            }

            int end = next + 1;
            while (end < line.Length && line[end] == ' ') end++;
            if (end < line.Length && !separators.Contains(line[end])) return null;
            at = end;
            return new(Tidy(text.ToString()), IsQuoted: true);
        }

        return null;
    }

    private static ListCell ReadPlain(string line, ref int at, char[] separators)
    {
        int start = at;
        while (at < line.Length && (!separators.Contains(line[at]) || IsInsideName(line, at))) at++;
        string text = Tidy(line.Substring(start, at - start));
        Match emphasised = Emphasis.Match(text);
        if (emphasised.Success) text = emphasised.Groups["text"].Value;

        // A rule under a heading, or a bracket on its own.
        return new(text.Trim('-', ':', '=', '[', ']').Length == 0 ? "" : text, IsQuoted: false);
    }

    // "Acme, Inc." and "20,000 Leagues" are one entry each.
    private static bool IsInsideName(string line, int at) => line[at] == ',' && (NameEnding.IsMatch(line, at) || Thousands.IsMatch(line, at));

    /// <summary>The text on one line, without invisible characters.</summary>
    public static string Tidy(string text)
    {
        string visible = string.Concat(text.Where(character => char.IsWhiteSpace(character) || IsVisible(character)));
        return string.Join(" ", Utterance.Split(visible));
    }

    private static bool IsVisible(char character) =>
        !char.IsControl(character) && character != '\u200B' && Characters.Of(character) != CharacterKind.Invisible;
}
