using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Reads SubRip, WebVTT and SubViewer cues. One parser serves all three, since files are often named after the wrong one.
/// </summary>
internal sealed class CueParser(TranscriptSource source)
{
    // Word processors and translation sites respell the arrow.
    private const string Arrow = @"(?:[-–—−]+ ?[-–—]*\s?(?:>+|&gt;)|[→⟶])";
    private const string Clock = Times.ClockPattern;

    private static readonly Regex Timing = new($@"^\s*(?:[0-9]+\s+)?({Clock})(?:\s*{Arrow}\s*({Clock})(?:\s.*)?|,({Clock})\s*)$");

    private static readonly Regex BrokenTiming =
        new($@"^\s*-?[0-9]+[:：][0-9:：., ]*{Arrow}|^\s*{Clock}[^0-9a-z\s]?\s*[-–]\s*{Clock}[.,][0-9]{{3}}\s*$");

    private static readonly Regex Header =
        new(@"^(?:(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)|\[(?:INFORMATION|SUBTITLE|COLF)\]|X-TIMESTAMP-MAP)");

    private readonly List<Cue> cues = [];

    /// <summary>The lines since the last blank one, if they are not known to be a cue's text; otherwise null.</summary>
    private List<TextLine>? loose = [];

    public static bool IsTiming(string line) => Timing.IsMatch(line);

    public List<Cue> Read()
    {
        foreach (TextLine line in source.Lines)
        {
            if (Timing.Match(line.Text) is { Success: true } timing) Begin(timing, line.Number);
            else if (BrokenTiming.IsMatch(line.Text)) throw Malformed(line.Number);
            else if (line.Text.Length == 0 || (loose is not null && string.IsNullOrWhiteSpace(line.Text))) EndParagraph();
            else if (loose is null) cues[^1].Lines.Add(line.Text);
            else loose.Add(line);
        }

        EndParagraph();
        return cues;
    }

    private static bool IsCueNumber(string line) => line.Trim(' ', '\t', '\uFEFF').All(char.IsDigit);

    private void Begin(Match timing, long line)
    {
        if (loose is null)
        {
            DropNextCuesName(cues[^1].Lines);
        }
        else if (loose.Count > 1)
        {
            // Only the line just before the times names the cue.
            loose.RemoveAt(loose.Count - 1);
            EndParagraph();
        }

        double start = Times.Seconds(timing.Groups[1].Value) ?? throw Malformed(line);
        double end = Times.Seconds(timing.Groups[2].Value + timing.Groups[3].Value) ?? throw Malformed(line);
        cues.Add(new(Math.Round(start, 3), Math.Round(end, 3), line + 1, []));
        loose = null;
    }

    // Without an empty line between cues, the next cue's number ends this one's text.
    private static void DropNextCuesName(List<string> text)
    {
        bool followsSpaces = text.Count > 2 && string.IsNullOrWhiteSpace(text[^2]) && text[^1].Any(char.IsDigit) && !text[^1].Contains(' ');
        if (followsSpaces || (text.Count > 0 && IsCueNumber(text[^1]))) text.RemoveAt(text.Count - 1);
    }

    // Text that no timing follows is a comment, or the rest of a cue that has a blank line in it.
    private void EndParagraph()
    {
        List<TextLine>? text = loose;
        loose = [];
        if (text is null || text.TrueForAll(line => IsCueNumber(line.Text)) || Header.IsMatch(text[0].Text.TrimStart('\uFEFF'))) return;
        if (cues.Count > 0)
        {
            cues[^1].Lines.AddRange(text.Select(line => line.Text));
            return;
        }

        const string Reading = "Text that stands before any cue's times was left out.";
        Guess.Aloud(source.Job, source.Path, Reading, "If these are not subtitles, import the file with -Format Text.", text[0].Number);
    }

    private LmAdaptException Malformed(long line) => source.Invalid("A cue's times are written as '00:01:02,500 --> 00:01:04,000'.", line);
}
