using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Finds the words of a list, without respelling them. In a list that a program wrote, a comma or a hash may be a word, so
/// those layouts are tried first. Any other list is read as people type it.
/// </summary>
internal static class WordList
{
    /// <summary>With fewer lines, "Windows 11" may well be a name and not a counted word.</summary>
    private const int SurelyCounted = 6;

    private const int MostPhones = 400, LongestPhone = 3;

    private static readonly Regex KaldiSymbol = new(@"^(<eps>|<epsilon>|#[0-9]+|#nonterm\S*)$");
    private static readonly Regex JoinedWords = new(@"^[\p{L}\p{M}'-]{2,}([,;][\p{L}\p{M}'-]{2,})+,?$|^(?<word>\p{L}[^,;]*)[,;][0-9]+$");
    private static readonly Regex VariantNumber = new(@"(?<=.)\([0-9]+\)$");
    private static readonly Regex LexiconName = new(@"lexicon|\.(dict?|lex)(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <param name="lines">Those that are not blank.</param>
    public static IEnumerable<string> Words(IReadOnlyList<TextLine> lines, string path, Job job)
    {
        List<Row> rows = [.. lines.Select(line => new Row(line, line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)))];
        rows.RemoveAll(row => IsComment(row.Fields));
        if (rows.Count == 0) return [];

        // Kaldi's empty word and disambiguation symbols belong to its graphs. As unigrams they would stop arpa2fst.
        return Choose(rows, lines, path, job).Where(word => !KaldiSymbol.IsMatch(word));
    }

    /// <summary>The words of an entry. In "Ruiz, Ana" the comma parts two words, but "wax," on its own is a word.</summary>
    public static IEnumerable<string> Split(string entry)
    {
        string[] fields = Utterance.Split(entry);
        return fields.Select((field, i) => i < fields.Length - 1 && field is [_, .., ','] ? field.Substring(0, field.Length - 1) : field);
    }

    private static IEnumerable<string> Choose(List<Row> rows, IReadOnlyList<TextLine> lines, string path, Job job)
    {
        bool hasMarkers = rows.Any(row => row.Fields[0] is "<s>" or "</s>" or "<eps>" or "<unk>" or "<UNK>");
        bool hasOneWordALine = rows.All(row => row.Fields.Skip(1).All(IsNumber));
        if (hasOneWordALine && hasMarkers) return rows.Select(row => row.Fields[0]);
        if (hasOneWordALine && !LooksTyped(rows, path)) return FirstFields(rows, path, job);
        bool hasCountsFirst = rows.Count >= SurelyCounted && rows.All(row => row.Fields is [{ } count, _] && IsNumber(count));
        if (hasCountsFirst) return rows.Select(row => row.Fields[1]);
        if (!IsLexicon(rows, path)) return Typed(lines, path, job);

        bool isNamedSo = LexiconName.IsMatch(Path.GetFileName(path));
        if (isNamedSo || rows.Count > MostPhones) Guess.Safe(job, path, "Read as a lexicon, without its phones.");
        else Guess.Aloud(job, path, "The file was read as a lexicon, without its phones.", "If every field is a word, write one a line.");
        return rows.Select(row => VariantNumber.Replace(row.Fields[0], ""));
    }

    private static bool IsNumber(string field) =>
        char.IsDigit(field[^1]) && double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static bool IsComment(string[] fields) =>
        fields[0] is "#" or "##" or "//" or ";;" or ";;;" && fields.Skip(1).Any(field => !IsNumber(field));

    private static bool LooksTyped(List<Row> rows, string path)
    {
        bool hasCounts = rows.Any(row => row.Fields.Length > 1);
        bool mayBeNames = rows.Count < SurelyCounted || rows.Any(row => row.Fields.Length == 1);
        if (hasCounts) return mayBeNames && rows.Any(IsNameAndNumber);

        int punctuated = rows.Count(row => row.Fields[0] is ['"', _, .., '"'] || row.Fields[0].IndexOfAny([',', ';']) > 0);
        return ListCells.IsTableName(path) || 2 * punctuated >= rows.Count;
    }

    private static bool IsNameAndNumber(Row row) =>
        row.Fields.Length > 1 && !row.Line.Text.Contains("\t") && row.Fields[0].Any(char.IsUpper);

    private static List<string> FirstFields(List<Row> rows, string path, Job job)
    {
        var words = new List<string>();
        var joined = new OddLines(path, "have commas between words, and were cut there", "To keep such words whole, add a line with <s>.");
        var hashed = new OddLines(path, "start with '#', and were read as words", "Put a space after the '#' of a comment.");
        foreach (Row row in rows)
        {
            string word = row.Fields[0];
            if (word is ['#', { } second, ..] && char.IsLetter(second) && !KaldiSymbol.IsMatch(word)) hashed.Add(row.Line);
            Match match = row.Fields.Length == 1 && word.IndexOfAny([',', ';']) > 0 ? JoinedWords.Match(word) : Match.Empty;
            if (match.Success) joined.Add(row.Line);

            if (!match.Success) words.Add(word);
            else if (match.Groups["word"].Success) words.Add(match.Groups["word"].Value);
            else words.AddRange(word.Split([',', ';'], StringSplitOptions.RemoveEmptyEntries));
        }

        joined.Say(job);
        hashed.Say(job);
        return words;
    }

    /// <summary>Whether what follows each word is phones: short symbols, or few that recur.</summary>
    private static bool IsLexicon(List<Row> rows, string path)
    {
        if (rows.Any(row => row.Fields.Length < 2)) return false;
        if (LexiconName.IsMatch(Path.GetFileName(path)) && rows.Any(row => row.Fields.Length > 2)) return true;

        string[] rest = [.. rows.SelectMany(row => row.Fields.Skip(1)).Where(field => field[0] != '[' && !IsNumber(field))];
        if (rest.Length < 2 * rows.Count || rest.Any(field => field[^1] == ',')) return false;
        string[] symbols = [.. rest.Distinct()];
        bool areShort = symbols.All(symbol => symbol.Length <= LongestPhone);
        return areShort || (symbols.Length <= MostPhones && rest.Length > 20 * symbols.Length);
    }

    private static IEnumerable<string> Typed(IReadOnlyList<TextLine> lines, string path, Job job) =>
        new TypedList(path, job).Entries(lines).SelectMany(entry => Split(entry.Text));

    private sealed record Row(TextLine Line, string[] Fields);
}
