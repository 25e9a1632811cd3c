using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Text after time stamps: what Whisper and whisper.cpp print, LRC, a transcript copied from a video site, and one that a meeting
/// program heads with each speaker's name and time. A cue without an end lasts until the next.
/// </summary>
internal sealed class TimedLinesLayout : CaptionLayout
{
    private const string Clock = Times.ClockPattern;
    private const string Time = $@"(?:{Clock}|[0-9]+\.[0-9]+)";

    private static readonly Regex Span = new($@"^\[\s*(?<start>{Time})s?\s*(?:-+>|-)\s*(?<end>{Time})s?\s*\]:?(?<text>.*)$");
    private static readonly Regex Bracketed = new($@"^(?:[\[(](?<start>{Clock})[\])]\s*)+:?(?<text>.*)$");
    private static readonly Regex Alone = new($@"^(?<start>{Clock})$");
    private static readonly Regex Leading = new($@"^(?<start>{Clock})\s+(?:[-–]\s)?(?<text>.*)$");
    private static readonly Regex Heading = new($@"^(?<speaker>[^\s0-9][^:]{{0,40}}?)(?:\s{{2,}}|\t|\s[\[(])(?<start>{Clock})[\])]?:?$");
    private static readonly Regex LrcTag = new(@"^\[[a-z#]{1,8}:[^\]]*\]$");

    /// <summary>The shapes of a stamped line. A file has one of them.</summary>
    private static readonly Regex[] Shapes = [Span, Bracketed, Alone, Leading, Heading];

    public override IReadOnlyList<string> Extensions => [".lrc"];

    public override Evidence Recognize(FileHead head)
    {
        string[] lines = [.. head.Filled.Where(line => !LrcTag.IsMatch(line))];
        if (lines.Length == 0) return Evidence.None;
        if (Span.IsMatch(lines[0])) return Evidence.Signature;
        if (Commonest(lines) is not { } shape) return Evidence.None;
        double?[] starts = [.. lines.Where(line => shape.IsMatch(line)).Select(line => Seconds(shape.Match(line), "start"))];
        // Prose may start with a time of day, or with a chapter and verse, but not on every line and from the first minute on.
        bool isCommon = shape == Leading ? starts.Length == lines.Length && starts[0] < 60 : 4 * starts.Length >= lines.Length;
        bool rise = starts.Zip(starts.Skip(1), (earlier, later) => earlier <= later).All(isInOrder => isInOrder);
        return isCommon && (starts.Length > 1 || shape == Bracketed) && (rise || shape == Bracketed) ? Evidence.Shape : Evidence.None;
    }

    protected override IEnumerable<Cue> ReadCues(TranscriptSource source)
    {
        TextLine[] lines = [.. source.Lines.Select(line => line with { Text = line.Text.Trim() })
            .Where(line => line.Text.Length > 0 && !LrcTag.IsMatch(line.Text))];
        Regex shape = Commonest([.. lines.Select(line => line.Text).Take(FileHead.MostLines)]) ?? Span;
        const string Cure = "To keep them, import the file with -Format Text.";
        var unstamped = new OddLines(source.Path, "have no time stamp, and were left out", Cure);
        var cues = new List<Cue>();
        foreach (TextLine line in lines)
        {
            Match stamp = shape.Match(line.Text);
            if (stamp.Success) cues.AddRange(CuesOf(stamp, line.Number));
            else if (cues.Count == 0 || shape == Span) unstamped.Add(line);
            else cues[^1].Lines.Add(line.Text);
        }

        unstamped.Say(source.Job);
        return shape == Span ? cues : WithEnds(shape == Bracketed ? [.. cues.OrderBy(cue => cue.Start)] : cues);
    }

    private static Regex? Commonest(string[] lines) => Shapes
        .Select(shape => (Shape: shape, Count: lines.Count(shape.IsMatch)))
        .Where(found => found.Count > 0)
        .OrderByDescending(found => found.Count)
        .FirstOrDefault().Shape;

    private static double? Seconds(Match stamp, string group) => Times.Seconds(stamp.Groups[group].Value);

    // LRC gives a line that is sung twice two stamps.
    private static IEnumerable<Cue> CuesOf(Match stamp, long line)
    {
        string? speaker = stamp.Groups["speaker"].Success ? stamp.Groups["speaker"].Value.Trim() : null;
        return stamp.Groups["start"].Captures.Cast<Capture>()
            .Select(start => new Cue(Times.Seconds(start.Value), Seconds(stamp, "end"), line, [stamp.Groups["text"].Value], speaker));
    }

    private static IEnumerable<Cue> WithEnds(List<Cue> cues)
    {
        const double SecondsPerWord = 0.4;
        for (int i = 0; i < cues.Count; i++)
        {
            double? estimate = cues[i].Start + (SecondsPerWord * cues[i].Lines.Sum(line => Utterance.Split(line).Length));
            bool isFollowed = i + 1 < cues.Count && cues[i + 1].Start > cues[i].Start;
            yield return cues[i] with { End = isFollowed ? cues[i + 1].Start : Times.Rounded(estimate) };
        }
    }
}
