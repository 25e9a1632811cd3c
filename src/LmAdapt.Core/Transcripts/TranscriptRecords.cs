using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Makes utterances of one file's records, JSON objects or rows of a table, under the names that common tools give their
/// fields.
/// </summary>
internal sealed class TranscriptRecords(TranscriptSource source)
{
    /// <summary>Where NeMo puts a recogniser's words, beside the true ones in <c>text</c>.</summary>
    public const string Predicted = "pred_text";

    public static readonly string[] TextNames = [Predicted, "text", "transcript", "transcription", "sentence", "content"];
    public static readonly string[] StartNames = ["start", "offset", "start_time", "begin", "begin_time"];
    public static readonly string[] EndNames = ["end", "end_time", "stop"];

    private static readonly string[] IdNames = ["id", "utt_id", "utterance_id", "key", "utt", "segment_id"];

    private static readonly string[] AudioNames =
        ["audio_filepath", "audio_path", "audio_file", "audio", "wav", "wav_filename", "path", "file", "file_name"];

    // What whisper.cpp writes for silence and for a change of speaker, and the colours of a terminal.
    private static readonly Regex NotSpeech = new(@"\[BLANK_AUDIO\]|\[SPEAKER_TURN\]|\e\[[0-9;]*[A-Za-z]|\x00");

    public static bool HasText(JsonObject record) =>
        TextNames.Any(name => record.TryGetValue(name, out object? text) && text is string or null);

    public static bool HasId(JsonObject record) => record.Label(IdNames) is not null || AudioOf(record) is not null;

    public static bool IsUntimedWithId(JsonObject record) =>
        record.First<string>(IdNames) is not null && !record.ContainsKey("start") && !record.ContainsKey("words");

    /// <summary>The path of the record's own audio file, if it names one.</summary>
    public static string? AudioOf(JsonObject record) =>
        record.Label("audio_filepath") ?? AudioNames.Select(name => record.First<string>(name) ?? "").FirstOrDefault(UtteranceIds.IsAudioFile);

    /// <summary>The text without the marks and codes that programs leave in it.</summary>
    public static string Spoken(string text) => text.IndexOfAny(['[', '\0']) < 0 ? text : NotSpeech.Replace(text, "");

    /// <summary>
    /// The record's list of words. whisper.cpp lists tokens, among them some that are not text, such as <c>[_BEG_]</c>.
    /// </summary>
    public static HeardWord[] WordsOf(JsonObject record) =>
    [
        .. record.Objects("words", "result", "tokens").Select(WordOf)
            .Where(word => !string.IsNullOrWhiteSpace(word.Text) && !word.Text.StartsWith("[_", StringComparison.Ordinal)),
    ];

    public static HeardWord WordOf(JsonObject word)
    {
        double? confidence = word.Probability("probability", "confidence", "conf", "score", "p") ?? FromLogarithm(word.Number("logprob"));
        var detail = new WordDetail(StartOf(word), EndOf(word), confidence);
        return new(word.First<string>("word", "text") ?? "", detail, word.Label("speaker", "speaker_id"));
    }

    /// <summary>The text that the record has for a corpus; empty if it is null.</summary>
    public string TextOf(JsonObject record)
    {
        if (source.Column is { } column) return record.ContainsKey(column) ? record.Label(column) ?? "" : throw NoText(record);
        if (record.ContainsKey(Predicted)) return record.First<string>(Predicted) ?? "";
        return HasText(record) ? record.First<string>(TextNames) ?? "" : throw NoText(record);
    }

    /// <summary>The record as an utterance without an id. <paramref name="listedWords"/> serve if it lists none itself.</summary>
    public Utterance Segment(JsonObject record, IReadOnlyList<HeardWord>? listedWords = null)
    {
        HeardWord[] words = WordsOf(record);
        double? end = EndOf(record);
        string? answer = source.Column is null && record.ContainsKey(Predicted) ? record.First<string>("text") : null;
        Utterance bare = Utterance.Unnamed with
        {
            Start = StartOf(record) ?? (end is null ? null : words.Min(word => word.Detail.Start) ?? 0),
            End = end,
            Speaker = record.Label("speaker", "speaker_id", "speaker_label"),
            Channel = record.Label("channel"),
            IsExcluded = record.First<bool>("excluded"),
            ReferenceWords = answer is null ? null : Utterance.Split(answer),
            Line = record.Line,
        };
        double? confidence = FromLogarithm(record.Number("avg_logprob")) ?? record.Probability("confidence");
        return WordPieces.Attach(bare, Spoken(TextOf(record)), words.Length > 0 ? words : listedWords ?? [], confidence);
    }

    /// <summary>The record as an utterance with the id, the talk and the recording that it gives itself.</summary>
    public Utterance Named(JsonObject record)
    {
        Utterance utterance = Segment(record);
        string? audio = AudioOf(record) is { } path ? UtteranceIds.OfAudio(path) : null;
        string? ownId = record.First<string>(IdNames) is { Length: > 0 } id ? id : null;
        if ((ownId ?? audio ?? record.Label(IdNames)) is not { } name) return utterance;
        utterance = utterance.Named(name);
        if (audio is not null && utterance.Start > 0) return AsPartOf(audio, utterance, ownId);
        // Numbers beside times count the segments of one recording.
        bool isSegment = audio is null && name.All(char.IsDigit) && record.ContainsKey("start");
        if (isSegment) utterance = utterance with { Talk = source.Talk, Recording = source.Talk };
        string recording = record.Label("recording", "recording_id") ?? utterance.Recording;
        return utterance with
        {
            Talk = record.Label("talk") ?? utterance.Talk,
            Recording = recording,
            IsNumbered = recording != name && name.StartsWith(recording, StringComparison.Ordinal),
            AudioPath = ownId is null ? AudioOf(record) : null,
        };
    }

    /// <summary>Settles what takes the whole file to know: the unit of time, and the ids that are missing or would be shared.</summary>
    public IEnumerable<Utterance> Finish(IEnumerable<Utterance> read)
    {
        List<Utterance> utterances = InSeconds([.. read]);
        ILookup<string, Utterance> byId = utterances.ToLookup(utterance => utterance.Id);
        HashSet<string> cutRecordings = [.. utterances.Where(part => part.Talk == part.Recording).Select(part => part.Recording)];
        foreach ((Utterance utterance, int index) in utterances.Select((utterance, index) => (utterance, index)))
        {
            if (utterance.Id.Length == 0) yield return utterance.AtPosition(source.Talk, index + 1);
            else if (utterance.AudioPath is { } path && byId[utterance.Id].Skip(1).Any()) yield return utterance.Named(WithFolders(path));
            else yield return cutRecordings.Contains(utterance.Recording) ? utterance with { Talk = utterance.Recording } : utterance;
        }
    }

    public LmAdaptException NoText(JsonObject record) => source.Column is not null ? source.NoSuchColumn(record.Keys) : source.Invalid(
        $"The record has no text. Put it in a field named {string.Join(", ", TextNames.Skip(1))}, or name the field with -Column; "
        + $"this one has {string.Join(", ", record.Keys.Take(10))}.",
        record.Line);

    // The id comes from the start, so that it is the same in a file that has other segments, or has them in another order.
    private static Utterance AsPartOf(string recording, Utterance segment, string? ownId)
    {
        string milliseconds = Math.Round(segment.Start!.Value * 1000).ToString("00000000", CultureInfo.InvariantCulture);
        return segment with { Id = ownId ?? $"{recording}-{milliseconds}", Talk = recording, Recording = recording };
    }

    private static string WithFolders(string path)
    {
        string folders = path.Substring(0, path.LastIndexOfAny(['/', '\\']) + 1).Replace('\\', '/');
        return folders + UtteranceIds.OfAudio(path);
    }

    // whisper.cpp counts milliseconds, and the Transformers pipeline gives a pair.
    private static double? StartOf(JsonObject record) => record.Seconds(StartNames)
        ?? record.Milliseconds("start_ms")
        ?? record.First<JsonObject>("offsets")?.Milliseconds("from")
        ?? JsonFields.Seconds(record.First<List<object?>>("timestamp")?.FirstOrDefault());

    private static double? EndOf(JsonObject record) => record.Seconds(EndNames)
        ?? record.Milliseconds("end_ms")
        ?? record.First<JsonObject>("offsets")?.Milliseconds("to")
        ?? JsonFields.Seconds(record.First<List<object?>>("timestamp")?.LastOrDefault())
        ?? Times.Rounded((StartOf(record) ?? 0) + record.Seconds("duration"));

    private static double? FromLogarithm(double? logarithm) => logarithm is { } value ? Math.Min(1, Math.Exp(value)) : null;

    private List<Utterance> InSeconds(List<Utterance> utterances)
    {
        const int LettersPerWord = 6;
        Utterance[] timed = [.. utterances.Where(utterance => utterance.IsTimed && utterance.Words.Count > 0)];
        bool areWhole = timed.All(utterance => utterance.Start % 1 == 0 && utterance.End % 1 == 0);
        IEnumerable<double> durations = timed.Select(utterance =>
            (utterance.End - utterance.Start)!.Value / Math.Max(utterance.Words.Count, utterance.Text.Length / LettersPerWord));
        if (!areWhole || !Times.AreMilliseconds(durations)) return utterances;
        Guess.Safe(source.Job, source.Path, "The times are in milliseconds, since in seconds a word would last too long.");
        return utterances.ConvertAll(utterance => utterance with
        {
            Start = utterance.Start / 1000,
            End = utterance.End / 1000,
            Details = utterance.Details?.Select(word => word with { Start = word.Start / 1000, End = word.End / 1000 }).ToArray(),
        });
    }
}
