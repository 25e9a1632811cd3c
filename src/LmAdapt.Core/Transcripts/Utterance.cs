using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>One stretch of speech in a <see cref="Transcript"/>. Times are seconds from the start of its recording.</summary>
public sealed record Utterance
{
    private static readonly Regex Numbered = new("^(.+)[-_][0-9]+$", RegexOptions.Compiled);

    internal Utterance(string id, IReadOnlyList<string> words) => (Id, Talk, Recording, Words) = (id, TalkOf(id), id, words);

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

    internal IReadOnlyList<string> Words { get; init; }

    /// <summary>One for each word, or null if the source had neither word times nor confidences.</summary>
    internal IReadOnlyList<WordDetail>? Details { get; init; }

    /// <summary>Whether the source had no id, so that this one was made from the talk and the position.</summary>
    internal bool IsNumbered { get; init; }

    /// <summary>Whether a reference marks this stretch of time as not to be scored.</summary>
    internal bool IsExcluded { get; init; }

    internal string? Path { get; init; }

    internal long Line { get; init; }

    /// <summary>Each word with its times and confidence, where known.</summary>
    public IEnumerable<SpokenWord> GetWords() =>
        Words.Select((word, i) => new SpokenWord(Id, word, Details?[i].Start, Details?[i].End, Details?[i].Confidence));

    public override string ToString() => $"{Text} ({Id})";

    internal static string TalkOf(string id) => Numbered.Match(id) is { Success: true } match ? match.Groups[1].Value : id;

    /// <summary>An utterance whose id is its talk and its position, counted from 1: <c>talk-0007</c>.</summary>
    internal static Utterance OfPosition(string talk, long position, IReadOnlyList<string> words) =>
        new(FormattableString.Invariant($"{talk}-{position:0000}"), words) { Recording = talk, IsNumbered = true };

    internal static string[] Split(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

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
