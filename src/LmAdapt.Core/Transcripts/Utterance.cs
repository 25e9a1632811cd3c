using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>One stretch of speech in a <see cref="Transcript"/>. Times are seconds from the start of its recording.</summary>
public sealed record Utterance
{
    private static readonly Regex Numbered = new("^(.+)[-_][0-9]+$", RegexOptions.Compiled);

    internal Utterance(string id, IReadOnlyList<string> words)
    {
        Id = id;
        Talk = TalkOf(id);
        Recording = id;
        Words = words;
    }

    public string Id { get; internal init; }

    /// <summary>The recording or file that the utterance belongs to; by default its id without the last number.</summary>
    public string Talk { get; internal init; }

    /// <summary>The audio file that the times refer to: the utterance's own, or its talk's.</summary>
    public string Recording { get; internal init; }

    public string? Speaker { get; internal init; }

    public string? Channel { get; internal init; }

    public double? Start { get; internal init; }

    public double? End { get; internal init; }

    /// <summary>The mean confidence of the words that have one.</summary>
    public double? Confidence => Details?.Average(detail => detail.Confidence);

    public string Text => string.Join(" ", Words);

    /// <summary>An empty utterance for a reader to fill before it knows the id.</summary>
    internal static Utterance Unnamed { get; } = new("", []);

    internal IReadOnlyList<string> Words { get; init; }

    /// <summary>What was really said, where a manifest gives that beside a recogniser's <see cref="Words"/>.</summary>
    internal IReadOnlyList<string>? ReferenceWords { get; init; }

    /// <summary>One for each word, or null if the source had neither word times nor confidences.</summary>
    internal IReadOnlyList<WordDetail>? Details { get; init; }

    /// <summary>Whether the source had no id, so that this one was made from the talk and the position.</summary>
    internal bool IsNumbered { get; init; }

    /// <summary>Whether a reference marks this stretch of time as not to be scored.</summary>
    internal bool IsExcluded { get; init; }

    /// <summary>Whether the words come from one of NIST's formats, and so are in <see cref="ScliteNotation"/>.</summary>
    internal bool IsNist { get; init; }

    internal bool IsTimed => Start.HasValue && End.HasValue;

    /// <summary>The path that the id was made from, while a reader may still need its folders to tell two ids apart.</summary>
    internal string? AudioPath { get; init; }

    internal string? Path { get; init; }

    internal long Line { get; init; }

    /// <summary>Each word with its times and confidence, where known.</summary>
    public IEnumerable<SpokenWord> GetWords() =>
        Words.Select((word, i) => new SpokenWord(Id, word, Details?[i].Start, Details?[i].End, Details?[i].Confidence));

    public override string ToString() => $"{Text} ({Id})";

    internal static string TalkOf(string id) => Numbered.Match(id) is { Success: true } match ? match.Groups[1].Value : id;

    /// <summary>An utterance whose id is its talk and its position, counted from 1: <c>talk-0007</c>.</summary>
    internal static Utterance OfPosition(string talk, long position, IReadOnlyList<string> words) =>
        Unnamed.AtPosition(talk, position) with { Words = words };

    internal static string[] Split(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    internal Utterance AtPosition(string talk, long position) =>
        this with { Id = FormattableString.Invariant($"{talk}-{position:0000}"), Talk = talk, Recording = talk, IsNumbered = true };

    /// <summary>The same utterance as the whole of a recording with this id.</summary>
    internal Utterance Named(string id) => this with { Id = id, Talk = TalkOf(id), Recording = id, IsNumbered = false };

    /// <summary>The same utterance with these words, which give it its start and end if it has none.</summary>
    internal Utterance WithWords(IReadOnlyList<(string Word, WordDetail Detail)> words) => this with
    {
        Words = [.. words.Select(word => word.Word)],
        Details = words.All(word => word.Detail == default) ? null : [.. words.Select(word => word.Detail)],
        Start = Start ?? words.Min(word => word.Detail.Start),
        End = End ?? words.Max(word => word.Detail.End),
    };

    internal IEnumerable<(string Word, WordDetail Detail)> DetailedWords() => Words.Select((word, i) => (word, Details?[i] ?? default));

    /// <summary>Replaces each word by any number of words, which inherit its times and confidence.</summary>
    internal Utterance Rewrite(Func<string, IEnumerable<string>> rewrite) => Details is null
        ? this with { Words = [.. Words.SelectMany(rewrite)] }
        : WithWords([.. DetailedWords().SelectMany(word => rewrite(word.Word).Select(part => (part, word.Detail)))]);
}

/// <summary>A word of an utterance.</summary>
public sealed record SpokenWord(string Utterance, string Word, double? Start, double? End, double? Confidence);

/// <summary>When a word was spoken, in seconds, and how sure the recogniser was, from 0 to 1.</summary>
internal readonly record struct WordDetail(double? Start, double? End, double? Confidence);
