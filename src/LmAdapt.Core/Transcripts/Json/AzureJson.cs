namespace LmAdapt.Text;

/// <summary>
/// Azure Speech: batch transcription, fast transcription, and the single phrases that its SDK and short-audio service give.
/// </summary>
internal sealed class AzureJson : IJsonDialect
{
    private const double TicksPerSecond = 1e7, MillisecondsPerSecond = 1e3;

    public string Name => "Azure Speech";

    public IEnumerable<Utterance>? Read(JsonObject reply)
    {
        if (reply.ContainsKey("recognizedPhrases")) return Phrases(reply.Objects("recognizedPhrases"), TicksPerSecond);
        if (reply.ContainsKey("combinedPhrases"))
        {
            return Phrases(reply.Objects(reply.Objects("phrases").Any() ? "phrases" : "combinedPhrases"), MillisecondsPerSecond);
        }

        if (reply.ContainsKey("AudioFileResults"))
        {
            return Phrases(reply.Objects("AudioFileResults").SelectMany(file => file.Objects("SegmentResults")), TicksPerSecond);
        }

        return reply.ContainsKey("RecognitionStatus") ? Phrases([reply], TicksPerSecond) : null;
    }

    /// <param name="unit">What a bare number in "offset" or "duration" counts, for each second.</param>
    private static IEnumerable<Utterance> Phrases(IEnumerable<JsonObject> phrases, double unit) => Channels.Merge(phrases.Select(phrase =>
    {
        JsonObject best = phrase.Objects("nBest").FirstOrDefault() ?? phrase;
        WordDetail whole = DetailOf(phrase, unit);
        Utterance bare = Utterance.Unnamed with
        {
            Start = whole.Start,
            End = whole.End,
            Speaker = phrase.Label("speaker", "SpeakerId"),
            Channel = phrase.Label("channel", "ChannelNumber"),
        };
        string text = best.Label("display", "DisplayText", "text", "lexical") ?? "";
        return WordPieces.Attach(bare, text, Words(best, text, unit), best.Probability("confidence"));
    }));

    // "words" spell numbers out, but only they have confidences.
    private static HeardWord[] Words(JsonObject best, string text, double unit)
    {
        JsonObject[] spoken = [.. best.Objects("words")];
        JsonObject[] displayed = [.. best.Objects("displayWords")];
        JsonObject[] words = displayed.Length > 0 && (spoken.Length == 0 || text.Any(char.IsDigit)) ? displayed : spoken;
        return [.. words.Select(word => new HeardWord(word.Label("displayText", "word", "text") ?? "", DetailOf(word, unit)))];
    }

    private static WordDetail DetailOf(JsonObject item, double unit)
    {
        double? start = Time(item, "offset", unit);
        return new(start, Times.Rounded(start + Time(item, "duration", unit)), item.Probability("confidence"));
    }

    private static double? Time(JsonObject item, string name, double unit) => Times.Rounded(item.Number(name + "InTicks") / TicksPerSecond)
        ?? item.Milliseconds(name + "Milliseconds")
        ?? Times.Rounded(item.Number(name) / unit)
        ?? item.Seconds(name);
}
