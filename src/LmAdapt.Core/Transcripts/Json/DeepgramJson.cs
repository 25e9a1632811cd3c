using System.Globalization;

namespace LmAdapt.Text;

/// <summary>Deepgram: its utterances if they were asked for, or else each channel's words; and the messages of a live stream.</summary>
internal sealed class DeepgramJson : IJsonDialect
{
    public string Name => "Deepgram";

    public IEnumerable<Utterance>? Read(JsonObject reply)
    {
        if (reply.First<JsonObject>("channel") is { } live && live.ContainsKey("alternatives"))
        {
            // An interim result comes again when it is final.
            return reply.First<object>("is_final") is false ? [] : Channels.Merge(OfChannel(live));
        }

        if (reply.Label("type") is "Metadata" or "SpeechStarted" or "UtteranceEnd") return [];
        if (reply.First<JsonObject>("results") is not { } results || !results.ContainsKey("channels")) return null;
        if (results.Objects("utterances").Any()) return Channels.Merge(results.Objects("utterances").Select(OfUtterance));
        return Channels.Merge(results.Objects("channels").SelectMany((channel, index) =>
            OfChannel(channel).Select(utterance => utterance with { Channel = index.ToString(CultureInfo.InvariantCulture) })));
    }

    private static IEnumerable<Utterance> OfChannel(JsonObject channel)
    {
        if (channel.Objects("alternatives").FirstOrDefault() is not { } best) return [];
        HeardWord[] words = Words(best);
        return words.Length > 0 ? HeardWord.Group(words) : [OfUtterance(best)];
    }

    private static Utterance OfUtterance(JsonObject utterance)
    {
        Utterance bare = Utterance.Unnamed with
        {
            Start = utterance.Seconds("start"),
            End = utterance.Seconds("end"),
            Speaker = utterance.Label("speaker"),
            Channel = utterance.Label("channel"),
        };
        return WordPieces.Attach(bare, utterance.Label("transcript") ?? "", Words(utterance), utterance.Probability("confidence"));
    }

    private static HeardWord[] Words(JsonObject owner) => [.. owner.Objects("words").Select(Word)];

    private static HeardWord Word(JsonObject word) =>
        TranscriptRecords.WordOf(word) with { Text = word.Label("punctuated_word", "word") ?? "" };
}
