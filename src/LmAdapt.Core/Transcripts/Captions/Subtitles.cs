namespace LmAdapt.Text;

/// <summary>Lays the utterances of one recording out as cues that are easy to read.</summary>
internal static class Subtitles
{
    /// <summary>The seconds for which a cue is shown at least, if the next one leaves room.</summary>
    public const double ShortestCue = 1;

    public const double LongestCue = 7;

    /// <summary>The reading speed that a cue is kept on the screen for, if the next one leaves room.</summary>
    private const double CellsPerSecond = 17;

    /// <summary>
    /// The cues in the order of time. An utterance without word times stays one cue, since nothing says where to cut it.
    /// </summary>
    public static IEnumerable<Cue> Of(IEnumerable<Utterance> utterances)
    {
        var cues = new List<(Cue Cue, bool IsCut)>();
        foreach (Utterance utterance in utterances.Select(ScliteNotation.AsProse).Where(utterance => utterance.Words.Count > 0))
        {
            if (WordTimes.HasAny(utterance)) cues.AddRange(new CueCutter(utterance).Cut().Select(cue => (cue, true)));
            else cues.Add((new(utterance.Start, utterance.End, utterance.Line, [utterance.Text], utterance.Speaker), false));
        }

        cues = [.. cues.OrderBy(entry => entry.Cue.Start)];
        for (int i = 0; i < cues.Count; i++)
        {
            Cue? next = i + 1 < cues.Count ? cues[i + 1].Cue : null;
            yield return cues[i].IsCut ? WithReadingTime(cues[i].Cue, next) : cues[i].Cue;
        }
    }

    public static string Timing(Cue cue, char point) => $"{Times.Clock(cue.Start!.Value, point)} --> {Times.Clock(cue.End!.Value, point)}";

    private static Cue WithReadingTime(Cue cue, Cue? next)
    {
        double start = cue.Start!.Value;
        double spokenEnd = cue.End!.Value;
        double reading = Math.Max(ShortestCue, cue.Lines.Sum(Scripts.Width) / CellsPerSecond);
        double end = Math.Min(Math.Max(spokenEnd, start + reading), start + LongestCue);
        if (next?.Start is not { } nextStart || nextStart <= start) return cue with { End = end };
        // Two speakers may talk at once, but one speaker's cues never overlap.
        double latest = next.Speaker == cue.Speaker ? nextStart : Math.Max(nextStart, spokenEnd);
        return cue with { End = Math.Min(end, latest) };
    }
}
