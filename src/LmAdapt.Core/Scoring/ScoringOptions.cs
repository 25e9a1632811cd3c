using System.Text.RegularExpressions;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The stretches of two transcripts that are aligned with each other.</summary>
public enum AlignmentUnit
{
    /// <summary>Utterances where ids, times or lines pair them; otherwise whole talks.</summary>
    Auto,

    /// <summary>Utterances, paired by id or by position.</summary>
    Utterance,

    /// <summary>Whole talks, whatever their lines.</summary>
    Talk,
}

/// <summary>What an error rate counts.</summary>
public enum ErrorUnit
{
    Word,

    /// <summary>Every character but spaces, as sclite's <c>-c</c> does.</summary>
    Character,

    /// <summary>The characters of scripts that have no spaces, such as Chinese, and the words of all others.</summary>
    Mixed,
}

/// <summary>What counts as a word, and as the same word, when transcripts are compared.</summary>
internal sealed record ScoringOptions
{
    private static readonly HashSet<string> Markers =
        new(["<s>", "</s>", "<sil>", "<sp>", "<eps>", "!NULL", "!SENT_START", "!SENT_END"], StringComparer.OrdinalIgnoreCase);

    private readonly Regex? ignored;

    public static ScoringOptions Default { get; } = new();

    /// <summary>Tokens to drop besides sentence and pause markers. <c>*</c> stands for any characters.</summary>
    public IReadOnlyList<string> Ignore
    {
        get;
        init
        {
            field = value;
            string choices = string.Join("|", value.Select(token => Regex.Escape(token).Replace(@"\*", ".*")));
            ignored = value.Count == 0 ? null : new($"^(?:{choices})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        }
    } = [];

    public bool CaseSensitive { get; init; }

    /// <summary>Whether to treat both sides as <see cref="Normalizer"/> treats a corpus.</summary>
    public bool Normalize { get; init; }

    public AlignmentUnit Align { get; init; }

    /// <summary>Whether an utterance or talk that one side lacks is left out, rather than counted as errors.</summary>
    public bool SkipMissing { get; init; }

    public ErrorUnit Unit { get; init; }

    /// <summary>Whether <c>(uh)</c> is a word like any other, and not one that may be left out.</summary>
    public bool RequireOptional { get; init; }

    /// <summary>Whether <c>fi-</c> matches any word that starts so, as with sclite's <c>-F</c>.</summary>
    public bool MatchFragments { get; init; }

    /// <summary>The terms whose errors are counted apart.</summary>
    public TermList? Terms { get; init; }

    /// <summary>Whether the token marks a pause or a sentence's edge, and is no word.</summary>
    public static bool IsMarker(string token) => Markers.Contains(token);

    /// <summary>The words as they are compared: without pronunciation variants and ignored tokens.</summary>
    public string[] Prepare(IEnumerable<string> words) =>
        [.. ScliteNotation.FirstReading(Mark(Utterance.Unnamed with { Words = [.. words] }, isReference: true)).Words];

    /// <summary>The transcript as it is compared, with the first of any alternatives.</summary>
    public Transcript Prepare(Transcript transcript) =>
        transcript.Select(utterance => ScliteNotation.FirstReading(Mark(utterance, isReference: false)));

    /// <summary>The same, but with alternatives and optional words still written out, for the user to keep.</summary>
    public Transcript Respell(Transcript transcript) => transcript.Select(utterance =>
    {
        Utterance respelt = Mark(utterance, isReference: false).Rewrite(token => [ScliteNotation.Spelling(token)]);
        return utterance.ReferenceWords is { } said ? respelt with { ReferenceWords = Prepare(said) } : respelt;
    });

    /// <summary>
    /// The utterance as it is compared, with the marks of <see cref="ScliteNotation"/>. A recogniser's "(music)" is no optional word,
    /// unless it comes in one of NIST's formats.
    /// </summary>
    public Utterance Mark(Utterance utterance, bool isReference) =>
        ScliteNotation.Mark(utterance, !RequireOptional && (isReference || utterance.IsNist)).Rewrite(PrepareMarked);

    private IEnumerable<string> PrepareMarked(string token)
    {
        if (!ScliteNotation.IsMark(token)) return Prepare(token);
        if (!ScliteNotation.IsOptional(token)) return [token];
        return IsDropped(ScliteNotation.Spelling(token)) ? [] : Prepare(ScliteNotation.Bare(token)).Select(ScliteNotation.Optional);
    }

    private IEnumerable<string> Prepare(string token)
    {
        string word = VariantToken.Word(token);
        if (IsDropped(word)) return [];
        IEnumerable<string> words = Normalize
            ? Normalizer.Split(new TextLine(0, word)).SelectMany(piece => Utterance.Split(piece.Tokens)).Where(part => !IsDropped(part))
            : [CaseSensitive ? word : word.ToLowerInvariant()];
        return Unit == ErrorUnit.Word ? words : words.SelectMany(InUnits);
    }

    private IEnumerable<string> InUnits(string word)
    {
        int start = 0;
        for (int at = 1; at < word.Length; at++)
        {
            if (char.IsLowSurrogate(word[at]) || !(StandsAlone(word[start]) || StandsAlone(word[at]))) continue;
            yield return word.Substring(start, at - start);
            start = at;
        }

        yield return word.Substring(start);

        // The rarer Chinese characters lie beyond the basic plane.
        bool StandsAlone(char letter) => Unit == ErrorUnit.Character || Scripts.IsUnspaced(letter) || char.IsHighSurrogate(letter);
    }

    private bool IsDropped(string word) => IsMarker(word) || ignored?.IsMatch(word) == true;
}
