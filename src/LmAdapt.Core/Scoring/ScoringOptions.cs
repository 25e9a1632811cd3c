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
            string choices = string.Join("|", value.Select(token => Regex.Escape(token).Replace(@"\*", ".*")));
            (field, ignored) = (value, value.Count == 0 ? null : new($"^(?:{choices})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant));
        }
    } = [];

    public bool CaseSensitive { get; init; }

    /// <summary>Whether to treat both sides as <see cref="Normalizer"/> treats a corpus.</summary>
    public bool Normalize { get; init; }

    public AlignmentUnit Align { get; init; }

    /// <summary>Whether an utterance or talk that one side lacks is left out, rather than counted as errors.</summary>
    public bool SkipMissing { get; init; }

    /// <summary>Whether the token marks a pause or a sentence's edge, and is no word.</summary>
    public static bool IsMarker(string token) => Markers.Contains(token);

    /// <summary>The words as they are compared: without pronunciation variants and ignored tokens.</summary>
    public string[] Prepare(IEnumerable<string> words) => [.. words.SelectMany(Prepare)];

    public Transcript Prepare(Transcript transcript) => transcript.Select(utterance => utterance.Rewrite(Prepare));

    private IEnumerable<string> Prepare(string token)
    {
        string word = VariantToken.Word(token);
        if (IsDropped(word)) return [];
        return Normalize
            ? Normalizer.Split(new TextLine(0, word)).SelectMany(piece => Utterance.Split(piece.Tokens)).Where(part => !IsDropped(part))
            : [CaseSensitive ? word : word.ToLowerInvariant()];
    }

    private bool IsDropped(string word) => IsMarker(word) || ignored?.IsMatch(word) == true;
}
