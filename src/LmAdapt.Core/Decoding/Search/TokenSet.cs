using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>What an acoustic model's tokens write, and where they put the boundaries of words.</summary>
internal sealed class TokenSet
{
    /// <summary>SentencePiece's mark for the space before a word.</summary>
    public const string WordMark = "\u2581";

    private const string ByteLevelSpace = "\u0120";

    private static readonly string[] Separators = [" ", "|", "<space>", "<sp>", "[space]", "<spc>"];
    private static readonly Regex Special = new(@"^(<.+>|\[.+\]|#[0-9]+|\u2047)$");
    private static readonly Regex RawByte = new("^<0x([0-9A-Fa-f]{2})>$");

    private readonly Token[] tokens;

    private TokenSet(Token[] tokens, int blank, string path)
    {
        this.tokens = tokens;
        Blank = blank;
        Path = path;
        Case = LetterCases.Of(tokens.Select(token => token.Text));
    }

    private enum Convention
    {
        /// <summary>A token of its own stands between words.</summary>
        Separator,

        /// <summary>A word's first piece starts with a mark.</summary>
        MarkedStart,

        /// <summary>A word's later pieces start with ##.</summary>
        MarkedContinuation,

        /// <summary>A word's last piece ends with &lt;/w&gt;.</summary>
        MarkedEnd,

        /// <summary>A word's earlier pieces end with @@.</summary>
        MarkedUnfinished,

        /// <summary>Nothing marks words.</summary>
        WholeWords,
    }

    public int Count => tokens.Length;

    public int Blank { get; }

    /// <summary>Where the tokens came from, for messages.</summary>
    public string Path { get; }

    public LetterCase Case { get; }

    public Token this[int id] => tokens[id];

    /// <param name="separator">The token between words, if the user has named it.</param>
    public static TokenSet Of(IReadOnlyList<string> names, int blank, string path, Job job, string? separator = null)
    {
        string[] written = [.. names.Where((_, id) => id != blank)];
        string? mark = new[] { WordMark, ByteLevelSpace }.FirstOrDefault(
            candidate => written.Any(name => name.Length > 1 && name.StartsWith(candidate, StringComparison.Ordinal)));
        if (mark is null) separator ??= Separators.Append(WordMark).Select(usual => Find(written, usual)).FirstOrDefault(name => name is not null);
        Convention convention = separator is not null ? Convention.Separator : mark is not null ? Convention.MarkedStart : OtherConvention(written);

        Token[] tokens = [.. names.Select((name, id) => id == blank ? Token.Silent : Parse(name, convention, separator ?? mark ?? ""))];
        if (convention == Convention.WholeWords && tokens.Count(token => token.MayStartWord) < tokens.Length / 2)
        {
            string cure = "If one of them stands between words, name it with -WordSeparator.";
            Guess.Aloud(job, path, "No token marks the boundary of a word, so each token was taken for a word.", cure);
        }

        return new(tokens, blank, path);
    }

    /// <summary>Checks the number of scores in a frame. Lists for building graphs go on with symbols such as #0, which have none.</summary>
    public void RequireScores(int scores, string path)
    {
        if (scores <= Count && tokens.Skip(scores).All(token => token.IsSilent)) return;
        throw new LmAdaptException(
            "TokenMismatch",
            FormattableString.Invariant($"The model scores {scores} tokens, but there are {Count}. Use the tokens that came with the model."),
            path);
    }

    /// <summary>Whether a token is a marker such as &lt;unk&gt;, which writes nothing.</summary>
    public static bool IsMarker(string name) => Special.IsMatch(name);

    /// <summary>Every character that a token writes.</summary>
    public IEnumerable<string> Characters() => tokens.SelectMany(token => Letter.Split(token.Text)).Distinct();

    /// <summary>Whether tokens that stand for single bytes can spell any character.</summary>
    public bool HasRawBytes() => tokens.Any(token => token.Text.Length == 0 && token.Letters.Length > 0);

    private static string? Find(string[] names, string wanted) =>
        names.FirstOrDefault(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));

    private static Convention OtherConvention(string[] names)
    {
        if (names.Any(name => name.Length > 2 && name.StartsWith("##", StringComparison.Ordinal))) return Convention.MarkedContinuation;
        if (names.Any(name => name.EndsWith("</w>", StringComparison.Ordinal))) return Convention.MarkedEnd;
        bool hasUnfinished = names.Any(name => name.Length > 2 && name.EndsWith("@@", StringComparison.Ordinal));
        return hasUnfinished ? Convention.MarkedUnfinished : Convention.WholeWords;
    }

    private static Token Parse(string name, Convention convention, string mark)
    {
        if (name == mark || (name.Length > 0 && string.IsNullOrWhiteSpace(name))) return Token.Of("") with { StartsWord = true };
        if (RawByte.Match(name) is { Success: true } match)
        {
            byte value = byte.Parse(match.Groups[1].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            return value <= ' ' ? Token.Of("") with { StartsWord = true } : new("", [new([value], [], IsPunctuation: false)]);
        }

        if (name.Length == 0 || IsMarker(name)) return Token.Silent;
        return convention switch
        {
            Convention.MarkedStart when WithoutStart(name, mark) is { } text => Token.Of(text) with { StartsWord = true },
            Convention.MarkedContinuation when WithoutStart(name, "##") is { } text => Token.Of(text),
            Convention.MarkedContinuation => Token.Of(name) with { StartsWord = true },
            Convention.MarkedEnd when WithoutEnd(name, "</w>") is { } text => Token.Of(text) with { EndsWord = true },
            Convention.MarkedUnfinished when WithoutEnd(name, "@@") is { } text => Token.Of(text),
            Convention.MarkedUnfinished => Token.Of(name) with { EndsWord = true },
            Convention.WholeWords when !Token.Of(name).MayStartWord => Token.Of(name) with { StartsWord = true },
            _ => Token.Of(name),
        };
    }

    private static string? WithoutStart(string name, string mark) =>
        name.StartsWith(mark, StringComparison.Ordinal) ? name.Substring(mark.Length) : null;

    private static string? WithoutEnd(string name, string mark) =>
        name.EndsWith(mark, StringComparison.Ordinal) ? name.Substring(0, name.Length - mark.Length) : null;
}
