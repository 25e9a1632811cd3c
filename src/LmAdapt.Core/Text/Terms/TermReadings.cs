using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// The ways in which a term may stand in a transcript: <c>GPT-4</c> as <c>gpt four</c>, <c>g p t four</c> or <c>gpt 4</c>.
/// A reading is words with spaces between them, in the case that the user typed.
/// </summary>
/// <param name="model">Limits the readings to those that suit a model; null gives them all.</param>
internal sealed class TermReadings(SpellingHabits? model)
{
    /// <summary>A longer run of capitals is a word in upper case, not an acronym.</summary>
    private const int LongestAcronym = 5;

    private const string Letters = @"[\p{L}\p{M}\u200C\u200D\uD800-\uDFFF]+";

    private static readonly Regex Piece = new(
        $@"(?<word>{Letters}('{Letters}|·{Letters})*)"
        + @"|(?<number>[$£€]?[0-9]+([.,][0-9]+)*((st|nd|rd|th|'s)(?!\p{L}))?)"
        + @"|(?<word>\p{Nd}+)"
        + @"|(?<sign>[&+%@°=]|(?<=\p{L})#|(?<!\p{Lu}\p{Ll}{0,3})\.(?=\p{L}{2})|\.(?=\p{Ll}{2}))");

    private static readonly Regex Hump = new(@"(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})");
    private static readonly Regex NamePrefix = new(@"^(Ma?c|De|Di|Du|La|Le|Van|Fitz)\p{Lu}\p{Ll}+('s)?$");
    private static readonly Regex Acronym = new(
        $@"^(?<letters>\p{{Lu}}{{2,{LongestAcronym}}}|[b-df-hj-np-tv-xz]{{2,{LongestAcronym}}})(?<ending>'?s)?$");
    private static readonly TextOptions Aloud = new() { Normalize = true, SpellNumbers = true };

    private static readonly Dictionary<string, string> Signs = new()
    {
        ["&"] = "and",
        ["+"] = "plus",
        ["%"] = "percent",
        ["@"] = "at",
        ["°"] = "degrees",
        ["="] = "equals",
        ["#"] = "sharp",
        ["."] = "dot",
    };

    private static readonly Dictionary<string, string> Titles = new()
    {
        ["Mr"] = "mister",
        ["Mrs"] = "missus",
        ["Dr"] = "doctor",
        ["Prof"] = "professor",
        ["St"] = "saint",
        ["Mt"] = "mount",
        ["Jr"] = "junior",
    };

    /// <summary>The readings for English without digits, when nothing else is known of a recogniser's words.</summary>
    public static TermReadings English { get; } = new(new SpellingHabits(Vocabulary.Of(["the"])));

    private bool IsEnglish => model?.IsEnglish ?? true;

    /// <summary>At most <paramref name="most"/> readings, the plainest first.</summary>
    public List<string> Of(Term term, int most)
    {
        string typed = term.Spoken ?? term.Text;
        string text = string.Concat(typed.Select(letter => Characters.Of(letter) == CharacterKind.Apostrophe ? '\'' : letter));
        List<string> readings = Combine(Utterance.Split(text).Select(chunk => OfChunk(chunk, most)), most);
        readings.Remove("");
        return readings;
    }

    /// <summary>Each choice of one alternative for every part.</summary>
    private static List<string> Combine(IEnumerable<List<string>> parts, int most)
    {
        List<string> readings = [""];
        foreach (List<string> alternatives in parts)
        {
            readings = [.. readings.SelectMany(start => alternatives.Select(end => $"{start} {end}".Trim())).Distinct().Take(most)];
        }

        return readings;
    }

    private static string LetterByLetter(Match acronym)
    {
        string letters = string.Join(" ", acronym.Groups["letters"].Value.ToCharArray());
        return acronym.Groups["ending"].Success ? letters + "'s" : letters;
    }

    private bool Knows(string word) => model?.Knows(word) ?? false;

    /// <summary>The readings of what stands between two spaces.</summary>
    private List<string> OfChunk(string chunk, int most)
    {
        Match[] pieces = [.. Piece.Matches(chunk).Cast<Match>()];
        List<string> readings = Combine(pieces.Select(OfPiece), most);
        bool isOnePiece = pieces.Length == 1 && pieces[0].Length == chunk.Length;
        if (pieces.Length > 0 && !isOnePiece && (model is null || Knows(chunk))) readings.Insert(0, chunk);
        return readings;
    }

    private List<string> OfPiece(Match piece)
    {
        if (piece.Groups["word"].Success) return OfWord(piece.Value);
        if (piece.Groups["number"].Success) return OfNumber(piece.Value);
        if (!IsEnglish) return [""];

        // The dot of ".NET" is always said, and that of "Node.js" may be.
        return piece.Value == "." && piece.Index > 0 ? ["", Signs["."]] : [Signs[piece.Value]];
    }

    private List<string> OfWord(string word)
    {
        if (IsEnglish && Titles.TryGetValue(word, out string? title)) return model is null || Knows(word) ? [word, title] : [title];
        if (Knows(word)) return [word];
        if (Acronym.Match(word) is { Success: true } acronym) return [word, LetterByLetter(acronym)];
        if (word.Any(letter => Characters.Of(letter) == CharacterKind.Unspaced)) return OfUnspaced(word);

        string[] humps = Hump.Split(word);
        if (humps.Length == 1 || NamePrefix.IsMatch(word)) return [word];
        List<string> parted = Combine(humps.Select(OfWord), most: 4);
        return [word, .. parted.Where(reading => model is null || Utterance.Split(reading).All(part => part.Length == 1 || Knows(part)))];
    }

    /// <summary>Chinese or Japanese is also cut into the longest words that the model has.</summary>
    private List<string> OfUnspaced(string word)
    {
        var parts = new List<string>();
        for (int start = 0; start < word.Length; start += parts[^1].Length)
        {
            int shortest = StringInfo.GetNextTextElement(word, start).Length;
            int length = word.Length - start;
            while (length > shortest && !Knows(word.Substring(start, length))) length--;
            parts.Add(word.Substring(start, length));
        }

        string parted = string.Join(" ", parts);
        if (model is null) return [word, parted];
        return model.HasOnlyCharacters ? [parted] : parts.All(Knows) ? [word, parted] : [word];
    }

    private List<string> OfNumber(string number)
    {
        var readings = new List<string>();
        if (model is null || model.WritesDigits || !IsEnglish) readings.Add(number);
        if (!IsEnglish) return readings;

        readings.Add(Normalizer.Words(number, Aloud));
        if (number.Length is 3 or 4 && number.All(char.IsDigit) && number[0] != '0' && !number.EndsWith("00", StringComparison.Ordinal))
        {
            // Model numbers are said in pairs: "three sixty five".
            int value = int.Parse(number, CultureInfo.InvariantCulture);
            using var words = new WordBuffer(number.Length);
            NumberNames.Pair(value / 100, value % 100, null, words);
            readings.Add(words.ToString());
        }

        return readings;
    }
}
