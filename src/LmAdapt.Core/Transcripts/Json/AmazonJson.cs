namespace LmAdapt.Text;

/// <summary>
/// Amazon Transcribe: one list of words and punctuation marks, with speakers or channels listed apart; and Call Analytics'
/// turns.
/// </summary>
internal sealed class AmazonJson : IJsonDialect
{
    public string Name => "Amazon Transcribe";

    public IEnumerable<Utterance>? Read(JsonObject reply)
    {
        if (reply.Objects("Transcript").Any(turn => turn.ContainsKey("BeginOffsetMillis"))) return reply.Objects("Transcript").Select(Turn);
        if (reply.First<JsonObject>("results") is not { } results || !results.ContainsKey("transcripts")) return null;
        JsonObject[] channels = [.. results.First<JsonObject>("channel_labels")?.Objects("channels") ?? []];
        if (channels.Length == 0) channels = [results];
        Dictionary<double, string?> speakers = SpeakersByStart(results);
        Utterance[] utterances =
        [
            .. from channel in channels
               from utterance in HeardWord.Group(Words(channel.Objects("items"), speakers))
               select utterance with { Channel = channel.Label("channel_label") },
        ];
        return utterances.Length > 0 ? Channels.Merge(utterances) : results.Objects("transcripts").Select(WholeText);
    }

    private static Utterance WholeText(JsonObject text) => Utterance.Unnamed with { Words = Utterance.Split(text.Label("transcript") ?? "") };

    private static Dictionary<double, string?> SpeakersByStart(JsonObject results)
    {
        var speakers = new Dictionary<double, string?>();
        IEnumerable<JsonObject> segments = results.First<JsonObject>("speaker_labels")?.Objects("segments") ?? [];
        foreach (JsonObject item in segments.SelectMany(segment => segment.Objects("items")))
        {
            if (item.Number("start_time") is { } start) speakers[start] = item.Label("speaker_label");
        }

        return speakers;
    }

    /// <summary>The words among some items, with each punctuation mark joined to the word before it.</summary>
    public static List<HeardWord> Words(IEnumerable<JsonObject> items, Dictionary<double, string?> speakers)
    {
        var words = new List<HeardWord>();
        foreach (JsonObject item in items)
        {
            JsonObject best = item.Objects("alternatives").FirstOrDefault() ?? item;
            string text = best.Label("content") ?? "";
            if (item.Label("type") == "punctuation")
            {
                if (words.Count > 0) words[^1] = words[^1] with { Text = words[^1].Text + text };
                continue;
            }

            double? start = item.Seconds("start_time") ?? item.Milliseconds("BeginOffsetMillis");
            double? end = item.Seconds("end_time") ?? item.Milliseconds("EndOffsetMillis");
            string? speaker = item.Label("speaker_label") ?? best.Label("speaker")
                ?? (start is null ? null : speakers.GetValueOrDefault(start.Value));
            words.Add(new(text, new(start, end, best.Probability("confidence")), speaker));
        }

        return words;
    }

    private static Utterance Turn(JsonObject turn)
    {
        Utterance bare = Utterance.Unnamed with
        {
            Start = turn.Milliseconds("BeginOffsetMillis"),
            End = turn.Milliseconds("EndOffsetMillis"),
            Speaker = turn.Label("ParticipantRole", "ParticipantId"),
        };
        return WordPieces.Attach(bare, turn.Label("Content") ?? "", Words(turn.Objects("items"), []), null);
    }
}
