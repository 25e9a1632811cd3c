namespace LmAdapt.Text;

/// <summary>
/// AssemblyAI: utterances, sentences or paragraphs where the reply has them, or else its words. Times are in milliseconds.
/// </summary>
internal sealed class AssemblyAiJson : IJsonDialect
{
    public string Name => "AssemblyAI";

    public IEnumerable<Utterance>? Read(JsonObject reply)
    {
        bool isAssemblyAi = reply.ContainsKey("audio_url") || reply.ContainsKey("acoustic_model")
            || (reply.ContainsKey("audio_duration") && reply.ContainsKey("confidence"));
        JsonObject[] parts = [.. reply.Objects("utterances", "sentences", "paragraphs")];
        HeardWord[] words = Words(reply);
        if (!isAssemblyAi || (parts.Length == 0 && words.Length == 0)) return null;
        return Channels.Merge(parts.Length > 0 ? parts.Select(OfPart) : HeardWord.Group(words));
    }

    private static Utterance OfPart(JsonObject part)
    {
        Utterance bare = Utterance.Unnamed with
        {
            Start = part.Milliseconds("start"),
            End = part.Milliseconds("end"),
            Speaker = part.Label("speaker"),
            Channel = part.Label("channel"),
        };
        return WordPieces.Attach(bare, part.Label("text") ?? "", Words(part), part.Probability("confidence"));
    }

    private static HeardWord[] Words(JsonObject owner) => [.. owner.Objects("words").Select(Word)];

    private static HeardWord Word(JsonObject word)
    {
        var detail = new WordDetail(word.Milliseconds("start"), word.Milliseconds("end"), word.Probability("confidence"));
        return new(word.Label("text") ?? "", detail, word.Label("speaker"));
    }
}
