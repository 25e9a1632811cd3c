namespace LmAdapt.Text;

/// <summary>A record a line. What is written keeps everything that a transcript holds.</summary>
internal sealed class JsonLinesLayout : JsonLayout, ITranscriptWriter
{
    public bool NeedsTimes => false;

    public override IReadOnlyList<string> Extensions => [".jsonl", ".ndjson"];

    public bool HoldsOneRecording => false;

    public override Evidence Recognize(FileHead head) => StartsAsJson(head) && HasLines(head) ? Evidence.Signature : Evidence.None;

    public override IEnumerable<Utterance> Read(TranscriptSource source) => new JsonTranscriptReader(source, isOneRecording: false).Read();

    /// <summary>A record keeps its own line breaks, since large corpora have a whole document in each. The records stream.</summary>
    public override IEnumerable<TextLine> Sentences(TranscriptSource source)
    {
        var reader = new JsonTranscriptReader(source, isOneRecording: false);
        foreach (object? value in JsonTranscriptReader.Values(source).SelectMany(value => value as List<object?> ?? [value]))
        {
            if (value is JsonObject record && PlainTextOf(record, source) is { } text)
            {
                string[] lines = TranscriptRecords.Spoken(text).Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
                foreach (string line in lines) yield return new(record.Line, line);
                continue;
            }

            foreach (Utterance utterance in reader.Read(value).Where(utterance => utterance.Words.Count > 0))
            {
                yield return new(utterance.Line, utterance.Text);
            }
        }
    }

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) => utterances.Select(Line);

    private static string? PlainTextOf(JsonObject record, TranscriptSource source)
    {
        if (source.Column is { } column) return record.First<string>(column);
        if (!record.ContainsKey(TranscriptRecords.Predicted)) return record.First<string>(TranscriptRecords.TextNames);
        if (record.ContainsKey("text")) SayThatTheAnswerIsUnused(source);
        return record.First<string>(TranscriptRecords.Predicted);
    }

    private static string Line(Utterance utterance)
    {
        JsonObject record = Record(utterance, utterance.Id);
        record["talk"] = utterance.Talk;
        record["recording"] = utterance.Recording;
        record["channel"] = utterance.Channel;
        if (utterance.IsExcluded) record["excluded"] = true;
        if (utterance.ReferenceWords is { } answer)
        {
            record["text"] = string.Join(" ", answer);
            record[TranscriptRecords.Predicted] = utterance.Text;
        }

        return JsonText.Json.Format(record);
    }
}
