namespace LmAdapt.Text;

/// <summary>Speechmatics: its results are words and punctuation marks, shaped as Amazon's items are.</summary>
internal sealed class SpeechmaticsJson : IJsonDialect
{
    public string Name => "Speechmatics";

    public IEnumerable<Utterance>? Read(JsonObject reply)
    {
        bool hasItems = reply.Objects("results").Any(item => item.Objects("alternatives").Any(best => best.ContainsKey("content")));
        return hasItems ? HeardWord.Group(AmazonJson.Words(reply.Objects("results"), [])) : null;
    }
}
