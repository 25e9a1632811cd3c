using System.Globalization;
using System.Text;

namespace LmAdapt.Text;

/// <summary>A syntactic word of a CoNLL-U file. A field without a value is "_".</summary>
internal sealed record ConlluWord(long Line, string Form, string Lemma, string UniversalTag, string SpecificTag, string Misc)
{
    /// <summary>The value of <c>name=value</c> in the MISC column, or null.</summary>
    public string? MiscValue(string name) => ConlluReader.FindAttribute(Misc, name);
}

/// <summary>A token as it was written: one word, or the several words of a multiword token such as "don't".</summary>
internal sealed record ConlluToken(string Form, string Misc, IReadOnlyList<ConlluWord> Words)
{
    public bool SpaceAfter => ConlluReader.FindAttribute(Misc, "SpaceAfter") != "No";
}

/// <param name="Line">The line of the first token.</param>
/// <param name="StartsDocument">Whether a <c># newdoc</c> comment came before it.</param>
internal sealed record ConlluSentence(long Line, bool StartsDocument, IReadOnlyList<ConlluToken> Tokens)
{
    public IEnumerable<ConlluWord> Words => Tokens.SelectMany(token => token.Words);

    /// <summary>The tokens, separated by spaces.</summary>
    public string TokenText => string.Join(" ", Tokens.Select(token => token.Form));

    /// <summary>The sentence as it was written, with no space where MISC says <c>SpaceAfter=No</c>.</summary>
    public string WrittenText => string.Concat(Tokens.Select(token => token.SpaceAfter ? token.Form + " " : token.Form)).TrimEnd();
}

/// <summary>
/// Reads CoNLL-U (universaldependencies.org/format.html) one sentence at a time. Empty nodes, which nobody wrote or said, are
/// skipped.
/// </summary>
internal sealed class ConlluReader
{
    private const int Fields = 10;

    private readonly string? path;
    private List<ConlluToken> tokens = [];
    private List<ConlluWord> parts = [];
    private long firstLine, rangeLine;
    private int lastId, rangeEnd;
    private bool startsDocument;

    private ConlluReader(string? path) => this.path = path;

    public static IEnumerable<ConlluSentence> Read(string path, Encoding? encoding, Job job) =>
        Read(InputFile.ReadLines(path, encoding, job), path);

    public static IEnumerable<ConlluSentence> Read(IEnumerable<TextLine> lines, string? path)
    {
        var reader = new ConlluReader(path);
        foreach (TextLine line in lines)
        {
            if (!string.IsNullOrWhiteSpace(line.Text)) reader.Add(line);
            else if (reader.tokens.Count > 0) yield return reader.EndSentence();
        }

        if (reader.tokens.Count > 0) yield return reader.EndSentence();
    }

    /// <summary>Whether the first line that is neither blank nor a comment is a sentence's first token.</summary>
    public static bool Recognizes(IEnumerable<string> lines) =>
        lines.FirstOrDefault(line => !string.IsNullOrWhiteSpace(line) && line[0] != '#')?.Split('\t') is { Length: Fields } fields
        && (fields[0] == "1" || fields[0].StartsWith("1-", StringComparison.Ordinal));

    internal static string? FindAttribute(string misc, string name) =>
        misc.Split('|').FirstOrDefault(item => item.StartsWith(name + "=", StringComparison.Ordinal))?.Substring(name.Length + 1);

    private void Add(TextLine line)
    {
        if (line.Text[0] == '#')
        {
            startsDocument |= line.Text.Substring(1).TrimStart().StartsWith("newdoc", StringComparison.Ordinal);
            return;
        }

        string[] fields = line.Text.Split('\t');
        if (fields.Length != Fields) throw Malformed(line.Number, $"The line has {fields.Length} fields. Give it {Fields}, separated by tabs.");
        int empty = Array.FindIndex(fields, string.IsNullOrWhiteSpace);
        if (empty >= 0) throw Malformed(line.Number, $"Field {empty + 1} is empty. Write _ for a field without a value.");
        int mark = fields[0].IndexOfAny(['-', '.']);
        int id = Number(mark < 0 ? fields[0] : fields[0].Substring(0, mark)), second = mark < 0 ? id : Number(fields[0].Substring(mark + 1));
        if (mark >= 0 && fields[0][mark] == '.') return;
        if (id != lastId + 1) throw Malformed(line.Number, $"Word {id} stands where word {lastId + 1} is due. Number the words from 1, and end each sentence with a blank line.");
        if (tokens.Count == 0) firstLine = line.Number;
        if (mark < 0) AddWord(new(line.Number, fields[1], fields[2], fields[3], fields[4], fields[9]));
        else StartRange(fields, second, line.Number);

        int Number(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number : throw Malformed(line.Number, $"'{fields[0]}' is not an ID. Write a number, a range such as 3-4, or an empty node such as 3.1.");
    }

    private void AddWord(ConlluWord word)
    {
        if (++lastId <= rangeEnd) parts.Add(word);
        else tokens.Add(new(word.Form, word.Misc, [word]));
    }

    private void StartRange(string[] fields, int end, long line)
    {
        if (lastId < rangeEnd || end <= lastId) throw Malformed(line, $"The range {fields[0]} runs backwards or overlaps the one before. Make it span the words that follow it.");
        (parts, rangeEnd, rangeLine) = ([], end, line);
        tokens.Add(new(fields[1], fields[9], parts));
    }

    private ConlluSentence EndSentence()
    {
        if (lastId < rangeEnd) throw Malformed(rangeLine, $"The range ends at word {rangeEnd}, but the sentence has {lastId}. Add the missing words.");
        var sentence = new ConlluSentence(firstLine, startsDocument, tokens);
        (tokens, lastId, rangeEnd, startsDocument) = ([], 0, 0, false);
        return sentence;
    }

    private LmAdaptException Malformed(long line, FormattableString message) =>
        new("MalformedConllu", FormattableString.Invariant(message), path ?? "text", line);
}
