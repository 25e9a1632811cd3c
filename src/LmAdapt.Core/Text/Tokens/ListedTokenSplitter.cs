using System.Globalization;

namespace LmAdapt.Text;

/// <summary>
/// Cuts words into the longest tokens of a list: a wav2vec2 model's <c>vocab.json</c>, or the <c>tokens.txt</c> of a character
/// model.
/// </summary>
internal sealed class ListedTokenSplitter : TokenSplitter
{
    private const string Expected = "Give a SentencePiece .model, or a vocab.json or tokens.txt that gives each token its id.";

    private readonly Dictionary<string, int> ids = new(StringComparer.Ordinal);
    private readonly int longest;
    private readonly bool marksWords;

    private ListedTokenSplitter(string path, Dictionary<int, string> pieces, Job job)
        : base(path)
    {
        Pieces = pieces;
        foreach ((int id, string piece) in pieces.OrderBy(pair => pair.Key)) ids.TryAdd(VocabularyBuilder.Compose(piece), id);
        Unknown = FirstOf("<unk>", "[UNK]", "<UNK>");
        foreach (string marker in ids.Keys.Where(IsMarker).ToArray()) ids.Remove(marker);
        if (ids.Count == 0) throw Invalid(path, $"The file lists no tokens. {Expected}");
        if (ids.Keys.Any(piece => piece.Length > 2 && (piece[0] == '\u0120' || piece.StartsWith("##", StringComparison.Ordinal))))
        {
            throw Invalid(path, $"These are byte-level BPE or WordPiece tokens, which the list alone cannot apply. {Expected}");
        }

        longest = ids.Keys.Max(piece => piece.Length);
        marksWords = ids.Keys.Any(piece => piece.Length > 1 && piece[0] == WordStart);
        Separator = marksWords ? NoToken : FirstOf("|", " ", WordStart.ToString());
        if (!marksWords) return;
        Guess.Aloud(
            job,
            path,
            "The list has word pieces, but not the scores that choose among them, so the longest were taken.",
            "For the pieces that the acoustic model learnt, give its SentencePiece .model.");
    }

    public override IReadOnlyDictionary<int, string> Pieces { get; }

    public override int Unknown { get; }

    public override int Separator { get; }

    public static ListedTokenSplitter Read(string path, Job job)
    {
        TextLine[] lines = [.. TextBlock.Lines(InputFile.ReadBlocks(path, null, job, assumeLatin1: true))];
        string text = string.Join("\n", lines.Select(line => line.Text)).Trim();
        bool isJson = text is ['{', ..] or ['[', .., ']'];
        var pieces = new Dictionary<int, string>();
        foreach ((string piece, double id) in isJson ? FromJson(text, path) : FromLines(lines, path))
        {
            bool isNewId = id is >= 0 and < int.MaxValue && id == Math.Floor(id) && pieces.TryAdd((int)id, piece);
            if (!isNewId) throw Invalid(path, $"The token '{piece}' has no id of its own. {Expected}");
        }

        return new(path, pieces, job);
    }

    public override int[] Split(string text)
    {
        string word = marksWords ? WordStart + text : text;
        var tokens = new List<int>();
        for (int at = 0; at < word.Length;)
        {
            int length = Math.Min(longest, word.Length - at);
            while (length > 0 && !ids.ContainsKey(word.Substring(at, length))) length--;
            tokens.Add(length > 0 ? ids[word.Substring(at, length)] : Unknown);
            int character = char.IsHighSurrogate(word[at]) ? 2 : 1;
            at += length > 0 ? length : character;
        }

        return [.. tokens];
    }

    // The blank, padding and the like, which no text spells.
    private static bool IsMarker(string piece) =>
        piece is "" or ['<', _, .., '>'] or ['[', _, .., ']'] or ['#', >= '0' and <= '9', ..];

    private static IEnumerable<(string Piece, double Id)> FromJson(string text, string path)
    {
        object? value = JsonText.Json.Parse(text, path, 1);
        if (value is List<object?> list && list.All(item => item is string)) return list.Select((item, id) => ((string)item!, (double)id));
        if (value is JsonObject map && map.Values.All(id => id is double)) return map.Select(pair => (pair.Key, (double)pair.Value!));
        throw Invalid(path, $"This JSON is not one map from tokens to ids. If it has a map for each language, keep one. {Expected}");
    }

    // The token for a space leaves only its id on the line.
    private static IEnumerable<(string Piece, double Id)> FromLines(TextLine[] lines, string path)
    {
        foreach (TextLine line in lines.Where(line => line.Text.Trim().Length > 0))
        {
            string entry = line.Text.TrimEnd(' ', '\t');
            int gap = entry.LastIndexOfAny([' ', '\t']);
            if (gap < 0 || !int.TryParse(entry.Substring(gap + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int id))
            {
                throw Invalid(path, $"The line is not a token and its id. {Expected}", line.Number);
            }

            string piece = entry.Substring(0, gap).Trim(' ', '\t');
            yield return (piece.Length == 0 ? " " : piece, id);
        }
    }

    private int FirstOf(params string[] pieces) =>
        pieces.Where(ids.ContainsKey).Select(piece => ids[piece]).DefaultIfEmpty(NoToken).First();
}
