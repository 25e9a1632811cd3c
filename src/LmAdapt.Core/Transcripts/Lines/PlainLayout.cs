namespace LmAdapt.Text;

/// <summary>An utterance a line. A blank line is one in which nothing was heard, so that two files stay line for line.</summary>
internal sealed class PlainLayout : TranscriptLayout, ITranscriptWriter
{
    public override IReadOnlyList<string> Extensions => [".txt"];

    public bool NeedsTimes => false;

    public bool HoldsOneRecording => false;

    public static IEnumerable<Utterance> Read(IEnumerable<TextLine> lines, string talk) =>
        lines.Select(line => Utterance.OfPosition(talk, line.Number, Utterance.Split(line.Text)) with { Line = line.Number });

    // Files of every format are named .txt.
    public override bool IsNamedBy(FileHead head) => false;

    public override Evidence Recognize(FileHead head) => Evidence.Fallback;

    public override IEnumerable<Utterance> Read(TranscriptSource source) => Read(source.Lines, source.Talk);

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) => utterances.Select(utterance => utterance.Text);
}
