namespace LmAdapt.Text;

/// <summary>The JSON of one recording. It is written as Whisper writes it.</summary>
internal sealed class JsonDocumentLayout : JsonLayout, ITranscriptWriter
{
    public bool NeedsTimes => false;

    public override IReadOnlyList<string> Extensions => [".json", ".json3"];

    public override bool BreaksSentences => true;

    public bool HoldsOneRecording => true;

    public override Evidence Recognize(FileHead head) => StartsAsJson(head) && !HasLines(head) ? Evidence.Signature : Evidence.None;

    public override IEnumerable<Utterance> Read(TranscriptSource source) => new JsonTranscriptReader(source, isOneRecording: true).Read();

    public override IEnumerable<TextLine> Sentences(TranscriptSource source)
    {
        foreach (Utterance utterance in Read(source).Where(utterance => utterance.Words.Count > 0))
        {
            if (utterance.ReferenceWords is not null) SayThatTheAnswerIsUnused(source);
            yield return new(utterance.Line, utterance.Text);
        }
    }

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances)
    {
        var document = new JsonObject
        {
            ["text"] = string.Join(" ", utterances.SelectMany(utterance => utterance.Words)),
            ["segments"] = utterances.Select((utterance, index) => Record(utterance, index)),
        };
        return [JsonText.Json.Format(document)];
    }
}
