namespace LmAdapt.Text;

/// <summary>Joins what a service heard on the channels of one recording.</summary>
internal static class Channels
{
    /// <summary>The utterances that have words, in the order of time. A lone channel needs no name.</summary>
    public static IEnumerable<Utterance> Merge(IEnumerable<Utterance> utterances)
    {
        Utterance[] spoken = [.. utterances.Where(utterance => utterance.Words.Count > 0)];
        bool hasSeveral = spoken.Select(utterance => utterance.Channel).Distinct().Skip(1).Any();
        IEnumerable<Utterance> ordered = spoken.All(utterance => utterance.IsTimed) ? spoken.OrderBy(utterance => utterance.Start) : spoken;
        return hasSeveral ? ordered : ordered.Select(utterance => utterance with { Channel = null });
    }
}
