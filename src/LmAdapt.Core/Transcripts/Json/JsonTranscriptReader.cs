namespace LmAdapt.Text;

/// <summary>The JSON of one speech service.</summary>
internal interface IJsonDialect
{
    string Name { get; }

    /// <summary>The utterances of a reply, still without ids; null if the reply is not this service's.</summary>
    IEnumerable<Utterance>? Read(JsonObject reply);
}

/// <summary>
/// Reads every kind of JSON transcript: a service's reply, a list of segments, or records, each alone or several in a row.
/// </summary>
internal sealed class JsonTranscriptReader(TranscriptSource source, bool isOneRecording)
{
    /// <summary>
    /// The services whose JSON has a shape of its own. To add one, write an <see cref="IJsonDialect"/> and name it here.
    /// </summary>
    private static readonly IJsonDialect[] Dialects =
    [
        new AmazonJson(),
        new AzureJson(),
        new DeepgramJson(),
        new GoogleJson(),
        new AssemblyAiJson(),
        new SpeechmaticsJson(),
        new YouTubeJson(),
    ];

    private static readonly string[] ListNames = ["segments", "transcription", "chunks", "utterances", "sentences"];
    private static readonly string[] WrapperNames = ["response", "results", "result", "data", "output", "transcript"];

    private readonly TranscriptRecords records = new(source);

    /// <summary>
    /// Whether an array has been entered. The id of a lone object names a job, and those of listed ones name utterances.
    /// </summary>
    private bool isInList;

    public static IEnumerable<object?> Values(TranscriptSource source)
    {
        using var text = new LinesReader(source.Lines.Select(WithoutFence));
        foreach (object? value in JsonText.Json.ParseAll(text, source.Path)) yield return value;
    }

    public IEnumerable<Utterance> Read() => records.Finish(Values(source).SelectMany(Read));

    /// <summary>The utterances of one value. Those that have no id of their own have an empty one.</summary>
    public IEnumerable<Utterance> Read(object? value) => ReadLoose(JsonFields.Loosen(value), 1);

    private IEnumerable<Utterance> ReadLoose(object? value, long line) => value switch
    {
        JsonObject record => ReadObject(record),
        List<object?> items when IsListOfWords(items) => HeardWord.Group(items.OfType<JsonObject>().Select(TranscriptRecords.WordOf)),
        List<object?> items => ReadList(items, line),
        string text => [Utterance.Unnamed with { Words = Utterance.Split(text), Line = line }],
        null => [],
        _ => throw source.Invalid("""Each record is a JSON object, such as {"text": "good morning"}.""", line),
    };

    // JSON that was copied from a chat or a manual stands between lines of three backticks.
    private static TextLine WithoutFence(TextLine line) => line.Text.StartsWith("```", StringComparison.Ordinal) ? line with { Text = "" } : line;

    private static bool IsListOfWords(List<object?> items) =>
        items.TrueForAll(item => item is JsonObject word && word.ContainsKey("word") && !word.ContainsKey("text"));

    private IEnumerable<Utterance> ReadList(List<object?> items, long line)
    {
        isInList = true;
        return items.SelectMany(item => ReadLoose(item, line));
    }

    private IEnumerable<Utterance> ReadObject(JsonObject value)
    {
        if (source.Column is not null && value.ContainsKey(source.Column)) return [records.Named(value)];
        RefuseFailure(value);
        foreach (IJsonDialect dialect in Dialects)
        {
            if (dialect.Read(value) is not { } utterances) continue;
            Guess.Safe(source.Job, source.Path, $"Read as the JSON of {dialect.Name}.");
            return utterances.Select(utterance => utterance with { Line = value.Line });
        }

        bool isRecord = TranscriptRecords.HasText(value);
        bool keepsItsId = isRecord && !isOneRecording && TranscriptRecords.HasId(value);
        if (!keepsItsId && value.First<List<object?>>(ListNames) is { } segments && (segments.Count > 0 || !isRecord))
        {
            return ReadSegments(segments, value);
        }

        return isRecord ? ReadRecord(value) : ReadWithoutText(value);
    }

    private void RefuseFailure(JsonObject reply)
    {
        string? reason = reply.First<string>("error", "err_msg") ?? reply.First<JsonObject>("error")?.First<string>("message");
        if (string.IsNullOrEmpty(reason) || reply.First<string>(TranscriptRecords.TextNames) is not null) return;
        string message = $"The file holds no transcript, but the service's error {OddLines.Quote(reason!)}. Transcribe the audio again.";
        throw new LmAdaptException("InvalidTranscript", message, source.Path, reply.Line);
    }

    private IEnumerable<Utterance> ReadRecord(JsonObject record)
    {
        bool isClip = TranscriptRecords.AudioOf(record) is not null || (isInList && TranscriptRecords.IsUntimedWithId(record));
        if (isClip || !isOneRecording) return [records.Named(record)];
        // One text for a whole recording is cut only where its words say that the speaker changes.
        HeardWord[] words = TranscriptRecords.WordsOf(record);
        bool hasTurns = words.Select(word => word.Speaker).Distinct().Skip(1).Any() && record.Label("speaker") is null;
        return hasTurns ? HeardWord.Group(words) : [records.Segment(record)];
    }

    private IEnumerable<Utterance> ReadWithoutText(JsonObject value)
    {
        // Vosk gives guesses while it listens, and on request several alternatives.
        if (value.ContainsKey("partial")) return [];
        if (value.First<List<object?>>("alternatives") is [JsonObject best, ..]) return ReadObject(best);
        if (TranscriptRecords.WordsOf(value) is { Length: > 0 } words) return HeardWord.Group(words);
        object? wrapped = (object?)value.First<JsonObject>(WrapperNames) ?? value.First<List<object?>>(WrapperNames);
        return wrapped is null ? throw records.NoText(value) : ReadLoose(wrapped, value.Line);
    }

    private IEnumerable<Utterance> ReadSegments(List<object?> segments, JsonObject whole)
    {
        // OpenAI's service lists all words beside the segments, and not within them.
        var words = new Queue<HeardWord>(TranscriptRecords.WordsOf(whole));
        for (int i = 0; i < segments.Count; i++)
        {
            if (segments[i] is not JsonObject segment)
            {
                foreach (Utterance utterance in ReadLoose(segments[i], whole.Line)) yield return utterance;
                continue;
            }

            double end = (i + 1 < segments.Count ? segment.Number("end") : null) ?? double.PositiveInfinity;
            var own = new List<HeardWord>();
            while (words.Count > 0 && !((words.Peek().Detail.Start + words.Peek().Detail.End) / 2 >= end)) own.Add(words.Dequeue());
            yield return records.Segment(segment, own);
        }
    }
}
