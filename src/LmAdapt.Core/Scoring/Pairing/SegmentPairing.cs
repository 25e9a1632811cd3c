using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Shares one recording's timed words out among the segments of its reference, as sclite does with CTM and STM: a word belongs to the
/// first segment of its channel that ends after the word's middle.
/// </summary>
internal sealed class SegmentPairing(Utterance[] segments, Utterance[] heard, ScoringOptions options, Job job)
{
    private readonly Dictionary<string, List<(string Word, WordDetail Detail)>> words = segments.ToDictionary(
        segment => segment.Id, _ => new List<(string Word, WordDetail Detail)>());

    public static bool Suits(Utterance[] segments, Utterance[] heard) =>
        segments.All(segment => segment is { IsNumbered: true, Channel: not null, End: not null })
        && heard.All(part => (part.Words.Count == 0 || WordTimes.HasAny(part)) && part.Recording == heard[0].Recording);

    public IEnumerable<UtterancePair> Pair()
    {
        ILookup<string?, Utterance> said = segments.ToLookup(segment => segment.Channel, StringComparer.OrdinalIgnoreCase);
        ILookup<string?, Utterance> recognised = heard.ToLookup(part => part.Channel, StringComparer.OrdinalIgnoreCase);
        var silent = new HashSet<string?>(said.Select(channel => channel.Key), StringComparer.OrdinalIgnoreCase);
        foreach (IGrouping<string?, Utterance> channel in recognised)
        {
            bool isMatched = said.Contains(channel.Key);
            if (!isMatched && channel.Key is not null) AllowOtherName(channel.First(), said, recognised.Count);
            Utterance[] own = [.. (isMatched ? said[channel.Key] : segments).OrderBy(segment => segment.Start)];
            ShareOut(channel, own);
            silent.ExceptWith(own.Select(segment => segment.Channel));
        }

        if (silent.Count > 0) ReportSilent(silent);
        return segments.Where(segment => !options.SkipMissing || !silent.Contains(segment.Channel))
            .Select(segment => new UtterancePair(segment, segment.WithWords(words[segment.Id])));
    }

    private void AllowOtherName(Utterance part, ILookup<string?, Utterance> said, int heardChannels)
    {
        string known = string.Join(", ", said.Select(channel => channel.Key));
        if (said.Count == 1 && heardChannels == 1)
        {
            string reading = $"The hypothesis's only channel, {part.Channel}, was scored against the reference's only channel, {known}.";
            Guess.Aloud(job, part.Path, reading, "If they are the same, give them the same name.");
            return;
        }

        string message = $"The recording '{part.Recording}' has words on channel {part.Channel}, but its reference has only {known}. "
            + "Give the channels the same names, or score without them with -Align Talk.";
        throw new LmAdaptException("ChannelNotFound", message, part.Path, part.Line);
    }

    private void ReportSilent(IEnumerable<string?> channels)
    {
        string fate = options.SkipMissing ? "It was left out." : "Its words count as deleted; -SkipMissing leaves it out.";
        job.Warn($"The hypothesis has nothing on channel {string.Join(", ", channels)} of '{segments[0].Recording}'. {fate}");
    }

    private void ShareOut(IEnumerable<Utterance> parts, Utterance[] own)
    {
        int at = 0;
        foreach (Utterance part in parts)
        {
            // Two speakers' utterances may overlap.
            while (at > 0 && own[at - 1].End > part.Start) at--;
            foreach (List<(string Word, WordDetail Detail)> place in ScliteNotation.Places(WordTimes.Filled(part)))
            {
                // Alternatives stay together, and go where their last word belongs.
                double? middle = place.Where(word => ScliteNotation.IsWord(word.Word)).Max(word => Middle(word.Detail));
                while (at < own.Length - 1 && middle >= own[at].End) at++;
                words[own[at].Id].AddRange(place);
            }
        }
    }

    // From the duration, as sclite has it, so that a middle on a segment's very end rounds to the same side.
    private static double? Middle(WordDetail word) => word.Start + (Times.Rounded(word.End - word.Start) / 2);
}
