namespace LmAdapt.Text;

/// <summary>SubRip subtitles, and both kinds of SubViewer file.</summary>
internal sealed class SrtLayout : CaptionLayout, ITranscriptWriter
{
    /// <summary>How many lines of a title or a header may come before the first cue.</summary>
    private const int LongestPreamble = 16;

    public override IReadOnlyList<string> Extensions => [".srt", ".sbv"];

    public bool NeedsTimes => true;

    public bool HoldsOneRecording => true;

    public override Evidence Recognize(FileHead head)
    {
        if (VttLayout.HasSignature(head)) return Evidence.None;
        if (head.Filled[0] == "[INFORMATION]" || head.Filled.Take(2).Any(CueParser.IsTiming)) return Evidence.Signature;
        bool hasCues = head.Filled.Take(LongestPreamble).Any(CueParser.IsTiming) && head.Filled.Count(CueParser.IsTiming) > 1;
        return hasCues ? Evidence.Shape : Evidence.None;
    }

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) => Subtitles.Of(utterances).Select((cue, index) =>
        FormattableString.Invariant($"{index + 1}\n{Subtitles.Timing(cue, ',')}\n{string.Join("\n", cue.Lines)}\n"));

    protected override IEnumerable<Cue> ReadCues(TranscriptSource source) => new CueParser(source).Read();
}
