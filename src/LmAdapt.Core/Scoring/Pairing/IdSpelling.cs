using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Gives a hypothesis the reference's ids where the two name the same thing differently.</summary>
internal static class IdSpelling
{
    /// <summary>What all spellings of an id share: sclite ignores case, and <c>wav/a.wav</c> is the clip <c>a</c>.</summary>
    public static string Key(string id) =>
        VocabularyBuilder.Compose(UtteranceIds.IsAudioFile(id) ? UtteranceIds.OfAudio(id) : id).ToLowerInvariant();

    public static Transcript Adopt(Transcript hypothesis, Transcript reference)
    {
        Dictionary<string, string> ids = Respellings(Ids(hypothesis), Ids(reference));
        Dictionary<string, string> groups = Respellings(Groups(hypothesis), Groups(reference).Concat(Ids(reference)));
        Transcript respelt = ids.Count + groups.Count == 0 ? hypothesis : hypothesis.Select(utterance => utterance with
        {
            Id = ids.GetValueOrDefault(utterance.Id) ?? utterance.Id,
            Talk = groups.GetValueOrDefault(utterance.Talk) ?? utterance.Talk,
            Recording = groups.GetValueOrDefault(utterance.Recording) ?? utterance.Recording,
        });
        return new(hypothesis.Name, WithWholeRecordings(respelt, reference), hypothesis.Terms);
    }

    private static IEnumerable<string> Ids(Transcript side) => side.Utterances.Select(utterance => utterance.Id);

    private static IEnumerable<string> Groups(Transcript side) => side.Talks.Concat(side.Utterances.Select(utterance => utterance.Recording));

    // Names that differ only in case may be different clips, so a name changes only if it has one partner, and that one only it.
    private static Dictionary<string, string> Respellings(IEnumerable<string> own, IEnumerable<string> wanted)
    {
        ILookup<string, string> partners = wanted.Distinct().ToLookup(Key);
        return own.Distinct().GroupBy(Key)
            .Where(same => same.Count() == 1 && partners[same.Key].Count() == 1 && same.First() != partners[same.Key].First())
            .ToDictionary(same => same.First(), same => partners[same.Key].First());
    }

    private static IEnumerable<Utterance> WithWholeRecordings(Transcript hypothesis, Transcript reference)
    {
        ILookup<string, Utterance> parts = hypothesis.Utterances.ToLookup(utterance => utterance.Recording);
        HashSet<string> joined = [.. parts.Where(IsOneUtteranceOfReference).Select(recording => recording.Key)];
        foreach (Utterance utterance in hypothesis.Utterances)
        {
            if (!joined.Contains(utterance.Recording)) yield return WithChannelInId(utterance, hypothesis, reference);
            else if (ReferenceEquals(utterance, parts[utterance.Recording].First())) yield return Joined(parts[utterance.Recording]);
        }

        // A long recording is recognised in pieces, while its reference may be one line.
        bool IsOneUtteranceOfReference(IGrouping<string, Utterance> recording) =>
            reference.Find(recording.Key) is { IsNumbered: false }
            && hypothesis.Find(recording.Key) is null
            && recording.All(part => part.IsNumbered && reference.Find(part.Id) is null);
    }

    private static Utterance Joined(IEnumerable<Utterance> parts)
    {
        Utterance first = parts.First();
        Utterance whole = first.Named(first.Recording) with { End = parts.Max(part => part.End) };
        return whole.WithWords([.. parts.SelectMany(part => part.DetailedWords())]);
    }

    // A CTM file puts the channel in the id only if it has words on several.
    private static Utterance WithChannelInId(Utterance utterance, Transcript hypothesis, Transcript reference)
    {
        if (utterance is not { Channel: { } channel, IsNumbered: false } || reference.Find(utterance.Id) is not null) return utterance;
        Utterance? partner = reference.Find($"{utterance.Id}-{channel.ToUpperInvariant()}")
            ?? reference.Find($"{utterance.Id}-{channel.ToLowerInvariant()}");
        if (partner is not { IsNumbered: false } || hypothesis.Find(partner.Id) is not null) return utterance;
        return utterance with { Id = partner.Id, Talk = partner.Talk };
    }
}
