namespace LmAdapt.Text;

/// <summary>Kaldi's <c>text</c>: an id and then the words.</summary>
internal sealed class KaldiLayout : TranscriptLayout, ITranscriptWriter
{
    public const string FileName = "text";

    public override IReadOnlyList<string> Extensions => [".kaldi"];

    public bool NeedsTimes => false;

    public bool HoldsOneRecording => false;

    public override Evidence Recognize(FileHead head)
    {
        IEnumerable<string> firstFields = head.Filled.Select(line => Utterance.Split(line)[0]);
        // The name alone is not enough, since prose is called "text" too.
        if (head.Name == FileName && UtteranceIds.AreDistinct(firstFields, field => field.Any(char.IsDigit))) return Evidence.Name;
        return head.Filled.Count > 1 && UtteranceIds.AreDistinct(firstFields, UtteranceIds.LooksLikeId) ? Evidence.Hint : Evidence.None;
    }

    public override IEnumerable<Utterance> Read(TranscriptSource source) =>
        from line in source.Lines
        let fields = Utterance.Split(line.Text)
        where fields.Length > 0
        select new Utterance(fields[0], [.. fields.Skip(1)]) { Line = line.Number };

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) =>
        utterances.Select(utterance => $"{UtteranceIds.AsField(utterance.Id)} {utterance.Text}".TrimEnd());
}
