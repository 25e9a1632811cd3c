using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// What the two JSON formats share. Either reads whatever <see cref="JsonTranscriptReader"/> knows; they are written
/// differently.
/// </summary>
internal abstract class JsonLayout : TranscriptLayout
{
    private static readonly Regex Start = new("""^(?:\[\s*)*\{\s*(?:"(?:[^"\\]|\\.)*"|'\w+')\s*:""");

    /// <summary>Whether the file has one value a line, or says so by its name.</summary>
    protected static bool HasLines(FileHead head) =>
        head.HasExtension(".jsonl", ".ndjson") || (head.Filled.Count > 1 && head.Filled.Take(2).All(line => line is ['{', .., '}']));

    protected static bool StartsAsJson(FileHead head) => Start.IsMatch(string.Concat(head.Filled.Take(4)));

    protected static JsonObject Record(Utterance utterance, object id) => new()
    {
        ["id"] = id,
        ["start"] = utterance.Start,
        ["end"] = utterance.End,
        ["speaker"] = utterance.Speaker,
        ["text"] = utterance.Text,
        ["words"] = utterance.Details is null ? null : utterance.GetWords().Select(word =>
            new JsonObject { ["word"] = word.Word, ["start"] = word.Start, ["end"] = word.End, ["probability"] = word.Confidence }),
    };

    protected static void SayThatTheAnswerIsUnused(TranscriptSource source) => Guess.Aloud(
        source.Job,
        source.Path,
        $"The records have both text and {TranscriptRecords.Predicted}. The recogniser's words, in {TranscriptRecords.Predicted}, were read.",
        "To choose, read the file with Import-TextCorpus -Column, and pass the result on.");
}
