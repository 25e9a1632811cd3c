namespace LmAdapt.Text;

/// <summary>
/// Google's Speech-to-Text, versions 1 and 2, and the speech in Video Intelligence: results that each have alternatives.
/// </summary>
internal sealed class GoogleJson : IJsonDialect
{
    public string Name => "Google Speech-to-Text";

    public IEnumerable<Utterance>? Read(JsonObject reply)
    {
        JsonObject[] results = [.. Results(reply)];
        if (!results.Any(result => result.Objects("alternatives").Any(best => best.ContainsKey("transcript") || best.ContainsKey("words"))))
        {
            return null;
        }

        // With speakers, the last result has all the words again, and only there do they say who spoke.
        HeardWord[] last = Words(Best(results[^1]));
        bool isSummary = results.Length > 1 && last.Any(word => word.Speaker is not null)
            && (Best(results[^1]).Label("transcript") is null || StartsOver(last, results));
        return Channels.Merge(isSummary ? HeardWord.Group(last) : Utterances(results));
    }

    private static IEnumerable<JsonObject> Results(JsonObject reply)
    {
        // A batch job of version 2 lists its results under the audio's address.
        if (reply.First<JsonObject>("results") is { } files)
        {
            return files.Values.OfType<JsonObject>()
                .Select(file => (file.First<JsonObject>("inlineResult") ?? file).First<JsonObject>("transcript"))
                .SelectMany(transcript => transcript?.Objects("results") ?? []);
        }

        return reply.Objects("results").Concat(reply.Objects("annotationResults").SelectMany(video => video.Objects("speechTranscriptions")));
    }

    private static bool StartsOver(HeardWord[] last, JsonObject[] results)
    {
        HeardWord first = results.Take(results.Length - 1).SelectMany(result => Words(Best(result))).FirstOrDefault();
        return first.Text == last[0].Text && first.Detail.End == last[0].Detail.End;
    }

    private static IEnumerable<Utterance> Utterances(JsonObject[] results)
    {
        var lastEnds = new Dictionary<string, double?>();
        foreach (JsonObject result in results.Where(result => result.First<object>("isFinal") is not false))
        {
            JsonObject best = Best(result);
            HeardWord[] words = Words(best);
            string channel = result.Label("channelTag") ?? "";
            double? end = result.Seconds("resultEndTime", "resultEndOffset");
            Utterance bare = Utterance.Unnamed with { Channel = channel };
            // Without word times, a result starts where the last one ended.
            if (words.Length == 0 && end is not null) bare = bare with { Start = lastEnds.GetValueOrDefault(channel) ?? 0, End = end };
            lastEnds[channel] = end;
            IEnumerable<Utterance> parts = words.Any(word => word.Speaker is not null) || best.Label("transcript") is not { } text
                ? HeardWord.Group(words).Select(part => part with { Channel = channel })
                : [WordPieces.Attach(bare, text, words, Confidence(best))];
            foreach (Utterance part in parts) yield return part;
        }
    }

    private static JsonObject Best(JsonObject result) => result.Objects("alternatives").FirstOrDefault() ?? result;

    private static HeardWord[] Words(JsonObject best) => [.. best.Objects("words").Select(Word)];

    // Protocol buffers leave out a value of zero, and give zero for one that is not set.
    private static HeardWord Word(JsonObject word)
    {
        double? end = word.Seconds("endTime", "endOffset");
        double? start = word.Seconds("startTime", "startOffset") ?? (end is null ? null : 0);
        string? speaker = word.Label("speakerLabel") ?? (word.Number("speakerTag") > 0 ? word.Label("speakerTag") : null);
        // A Japanese word is followed by a bar and its reading.
        string text = (word.Label("word") ?? "").Split('|')[0];
        return new(text, new(start, end, Confidence(word)), speaker);
    }

    private static double? Confidence(JsonObject owner) => owner.Probability("confidence") is > 0 and double confidence ? confidence : null;
}
