using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Each recogniser's layout and limits. docs/terms.md names the sources.</summary>
internal static class PhraseListLayouts
{
    private const int LongestForGoogle = 100, GoogleBoost = 10;

    // A spreadsheet takes these for a formula, and a program for an option.
    private static readonly char[] ActiveStarts = ['=', '+', '-', '@', ' '];

    private static readonly Regex WhisperControl = new(@"<\||\|>");
    private static readonly Regex GoogleClass = new(@"\$+(?=[\p{L}{])");

    public static PhraseListLayout Of(PhraseListFormat format) => format switch
    {
        PhraseListFormat.Whisper => new(term => Inert(WhisperControl.Replace(term.Text, " ")), WhisperPrompt)
        {
            MostSize = 223,
            Size = entry => EstimateTokens(entry) + 1,
            Limit = "223 tokens",
        },

        // Spoken words have none of the ':', '#' and '@' that start a hotword's settings.
        PhraseListFormat.SherpaOnnx => new(AsSpoken, Lines),
        PhraseListFormat.NeMo => new(term => Inert(term.Text), Lines),
        PhraseListFormat.Azure => new(term => term.Text, AzureJson) { MostEntries = 500, Limit = "500 phrases" },
        PhraseListFormat.Google => new(GooglePhrase, GoogleJson)
        {
            MostEntries = 1200,
            MostSize = 100_000,
            Size = entry => entry.Length,
            Limit = "1,200 phrases and 100,000 characters",
        },
        PhraseListFormat.Amazon => new(AmazonTable.Row, entries => Lines([AmazonTable.Headings, .. entries]))
        {
            MostSize = 50_000 - AmazonTable.Headings.Length - 1,
            Size = entry => Utf8Text.Encoding.GetByteCount(entry) + 1,
            Limit = "50 KB",
        },
        PhraseListFormat.Deepgram => new(term => term.Text, DeepgramQuery)
        {
            MostEntries = 100,
            MostSize = 500,
            Size = EstimateTokens,
            Limit = "100 terms and 500 tokens",
        },
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    /// <summary>The text without a start that would make it more than text.</summary>
    public static string Inert(string text) => ListCells.Tidy(text).TrimStart(ActiveStarts);

    /// <summary>The term in words alone, with English for its digits and signs.</summary>
    public static string AsSpoken(Term term) => TermReadings.English.Of(term, most: 1).FirstOrDefault() ?? "";

    /// <summary>A high guess, for want of the recogniser's tokeniser: a token for three small letters, and one for any other byte.</summary>
    private static int EstimateTokens(string entry) => Utterance.Split(entry).Sum(word =>
    {
        int small = word.Count(letter => letter is >= 'a' and <= 'z');
        return ((small + 2) / 3) + Utf8Text.Encoding.GetByteCount(word) - small;
    });

    private static string Lines(IReadOnlyList<string> entries) => string.Concat(entries.Select(entry => entry + "\n"));

    // Whisper drops the start of a prompt that is too long, so the best terms go last.
    private static string WhisperPrompt(IReadOnlyList<string> entries) => string.Join(", ", entries.Reverse()) + "\n";

    private static string DeepgramQuery(IReadOnlyList<string> entries) =>
        string.Join("&", entries.Select(entry => "keyterm=" + Escape(entry))) + "\n";

    private static string AzureJson(IReadOnlyList<string> entries) =>
        JsonText.Json.FormatIndented(new JsonObject { ["phraseList"] = new JsonObject { ["phrases"] = entries } }) + "\n";

    // "$MONTH" and "${name}" would stand for classes of words.
    private static string GooglePhrase(Term term) => term.Text.Length > LongestForGoogle ? "" : GoogleClass.Replace(term.Text, "");

    private static string GoogleJson(IReadOnlyList<string> entries)
    {
        IEnumerable<JsonObject> phrases = entries.Select(entry => new JsonObject { ["value"] = entry });
        return JsonText.Json.FormatIndented(new JsonObject { ["phrases"] = phrases.ToList(), ["boost"] = GoogleBoost }) + "\n";
    }

    // Uri.EscapeDataString leaves quotes and brackets as they are on .NET Framework.
    private static string Escape(string text) => string.Concat(Utf8Text.Encoding.GetBytes(text).Select(unit =>
        unit < 0x80 && (char.IsLetterOrDigit((char)unit) || (char)unit is '-' or '.' or '_')
            ? ((char)unit).ToString()
            : "%" + unit.ToString("X2", CultureInfo.InvariantCulture)));
}
