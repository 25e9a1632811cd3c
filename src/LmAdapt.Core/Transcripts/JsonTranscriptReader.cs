using System.Globalization;

namespace LmAdapt.Text;

/// <summary>Reads Whisper's JSON and JSON Lines. Both are records with a text, under the names that common tools give their fields.</summary>
internal static class JsonTranscriptReader
{
    private static readonly string[] TextNames = ["text", "transcript", "transcription", "sentence", "content"];

    public static IJson Json => JsonText.Json;

    /// <summary>One recording: its segments, or its one text.</summary>
    public static IEnumerable<Utterance> ReadDocument(IEnumerable<TextLine> lines, string path)
    {
        string text = string.Join("\n", lines.Select(line => line.Text)), talk = TranscriptDetector.TalkOf(path);
        if (string.IsNullOrWhiteSpace(text)) return [];
        object? root = Json.Parse(text, path, 1);
        List<object?> segments = root as List<object?> ?? (root as JsonObject)?.First<List<object?>>("segments", "transcription", "chunks") ?? [root];
        return segments.Select((segment, index) => Fill(Utterance.OfPosition(talk, index + 1, []), Record(segment, path, 1), path));
    }

    public static IEnumerable<Utterance> ReadLines(IEnumerable<TextLine> lines, string path) => Records(lines, path).Select((record, index) =>
    {
        string? audio = record.Number("offset") is null ? Path.GetFileNameWithoutExtension(record.First<string>("audio_filepath")) : null;
        string? id = record.First<string>("id", "utt_id", "utterance_id", "key") ?? audio ?? record.Number("id")?.ToString(CultureInfo.InvariantCulture);
        Utterance bare = id is null ? Utterance.OfPosition(TranscriptDetector.TalkOf(path), index + 1, []) : new(id, []);
        bare = bare with { Talk = record.First<string>("talk") ?? bare.Talk, Recording = record.First<string>("recording") ?? bare.Recording };
        return Fill(bare with { IsNumbered = bare.Recording != bare.Id && bare.Id.StartsWith(bare.Recording, StringComparison.Ordinal) }, record, path);
    });

    public static IEnumerable<TextLine> ReadText(IEnumerable<TextLine> lines, string path) =>
        Records(lines, path).SelectMany(record => TextOf(record, path).Split('\n', '\r').Where(text => text.Length > 0).Select(text => new TextLine(record.Line, text)));

    private static IEnumerable<JsonObject> Records(IEnumerable<TextLine> lines, string path) =>
        lines.Where(line => !string.IsNullOrWhiteSpace(line.Text)).Select(line => Record(Json.Parse(line.Text, path, line.Number), path, line.Number));

    private static JsonObject Record(object? value, string path, long line) =>
        value as JsonObject ?? throw TranscriptReader.Invalid("""Each record is a JSON object, such as {"text": "good morning"}.""", path, line);

    private static string TextOf(JsonObject record, string path) => record.First<string>(TextNames) ?? throw TranscriptReader.Invalid(
        $"The record has no text. Put it in a field named {string.Join(", ", TextNames)}; this one has {string.Join(", ", record.Keys.Take(10))}.", path, record.Line);

    private static Utterance Fill(Utterance bare, JsonObject record, string path)
    {
        string[] words = Utterance.Split(TextOf(record, path));
        // whisper.cpp counts milliseconds, and the Transformers pipeline gives a pair.
        JsonObject? offsets = record.First<JsonObject>("offsets");
        List<object?>? pair = record.First<List<object?>>("timestamp");
        double? start = record.Number("start", "offset") ?? offsets?.Number("from") / 1000 ?? pair?.FirstOrDefault() as double?;
        double? end = record.Number("end") ?? offsets?.Number("to") / 1000 ?? pair?.LastOrDefault() as double? ?? (start ?? 0) + record.Number("duration");
        bare = bare with
        {
            Start = start ?? (end is null ? null : 0),
            End = end,
            Speaker = record.First<string>("speaker"),
            Channel = record.First<string>("channel"),
            IsExcluded = record.First<bool>("excluded"),
            Line = record.Line,
        };
        (string Word, WordDetail Detail)[] timed = [.. (record.First<List<object?>>("words", "result") ?? []).OfType<JsonObject>().SelectMany(Words)];
        if (timed.Select(word => word.Word).SequenceEqual(words)) return bare.WithWords(timed);
        double? confidence = record.Number("avg_logprob") is { } logarithm ? Math.Min(1, Math.Exp(logarithm)) : record.Number("confidence");
        return bare.WithWords([.. words.Select(word => (word, new WordDetail(null, null, confidence)))]);
    }

    private static IEnumerable<(string, WordDetail)> Words(JsonObject word) => Utterance.Split(word.First<string>("word", "text") ?? "")
        .Select(part => (part, new WordDetail(word.Number("start"), word.Number("end"), word.Number("probability", "confidence", "conf", "score"))));
}
