namespace LmAdapt.Text;

/// <summary>WebVTT subtitles.</summary>
internal sealed class VttLayout : CaptionLayout, ITranscriptWriter
{
    private const string Signature = "WEBVTT";

    public override IReadOnlyList<string> Extensions => [".vtt"];

    public bool NeedsTimes => true;

    public bool HoldsOneRecording => true;

    public static bool HasSignature(FileHead head) => head.Filled[0].StartsWith(Signature, StringComparison.Ordinal);

    public override Evidence Recognize(FileHead head) => HasSignature(head) ? Evidence.Signature : Evidence.None;

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) =>
        Subtitles.Of(utterances).Select(Format).Prepend(Signature + "\n");

    protected override IEnumerable<Cue> ReadCues(TranscriptSource source) => new CueParser(source).Read();

    private static string Format(Cue cue)
    {
        string voice = cue.Speaker is null ? "" : $"<v {Escape(cue.Speaker)}>";
        return $"{Subtitles.Timing(cue, '.')}\n{voice}{string.Join("\n", cue.Lines.Select(Escape))}\n";
    }

    private static string Escape(string text) =>
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace('\n', ' ').Replace('\r', ' ');
}
