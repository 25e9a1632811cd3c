namespace LmAdapt.Text;

/// <summary>YouTube's json3 captions: events whose text comes in pieces.</summary>
internal sealed class YouTubeJson : IJsonDialect
{
    public string Name => "YouTube";

    public IEnumerable<Utterance>? Read(JsonObject reply) =>
        reply.Objects("events").Any(shown => shown.ContainsKey("segs")) ? Channels.Merge(reply.Objects("events").Select(OfEvent)) : null;

    private static Utterance OfEvent(JsonObject shown)
    {
        string text = string.Concat(shown.Objects("segs").Select(piece => piece.First<string>("utf8")));
        double? start = shown.Milliseconds("tStartMs");
        double? end = Times.Rounded(start + shown.Milliseconds("dDurationMs"));
        return Utterance.Unnamed with { Words = Utterance.Split(new SoundDescriptions().Remove(text)), Start = start, End = end };
    }
}
