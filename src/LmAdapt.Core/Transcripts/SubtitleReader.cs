using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Reads SubRip, WebVTT and SubViewer cues. One parser serves all three, since files are often named after the wrong one.</summary>
internal static class SubtitleReader
{
    private const string Time = @"(?:[0-9]+:)?[0-9]{1,2}:[0-9]{1,2}(?:[.,][0-9]{1,3})?";

    private static readonly Regex Timing = new($@"^\s*({Time})(?:\s*-->\s*({Time})(?:\s.*)?|,({Time})\s*)$", RegexOptions.Compiled);
    private static readonly Regex Block = new(@"^(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)", RegexOptions.Compiled);

    public static bool IsTiming(string line) => Timing.IsMatch(line);

    public static IEnumerable<Utterance> Read(IEnumerable<TextLine> lines, string path, Job job)
    {
        string talk = TranscriptDetector.TalkOf(path);
        var cleaner = new CaptionCleaner();
        int count = 0;
        foreach (Cue cue in Cues(lines, path, job))
        {
            string[] words = cleaner.Clean(cue.Lines, out string? speaker);
            if (words.Length == 0) continue;
            yield return Utterance.OfPosition(talk, ++count, words) with { Start = cue.Start, End = cue.End, Speaker = speaker, Line = cue.Line };
        }
    }

    private static IEnumerable<Cue> Cues(IEnumerable<TextLine> lines, string path, Job job)
    {
        Cue? cue = null;
        // The lines since the last blank one, if they are not known to be a cue's text.
        List<TextLine>? loose = [];
        foreach (TextLine line in lines)
        {
            if (Timing.Match(line.Text) is { Success: true } timing)
            {
                // Without a blank line between cues, the next cue's number ends this one's text.
                if (loose is null && cue!.Lines.Count > 0 && cue.Lines[^1].Trim().All(char.IsDigit)) cue.Lines.RemoveAt(cue.Lines.Count - 1);
                if (cue is not null) yield return cue;
                cue = new(Seconds(timing.Groups[1].Value), Seconds(timing.Groups[2].Value + timing.Groups[3].Value), line.Number + 1, []);
                loose = null;
            }
            else if (line.Text.Contains("-->") && line.Text.TrimStart() is [>= '0' and <= '9', ..] && line.Text.Contains(":"))
            {
                throw TranscriptReader.Invalid("A cue's times are written as '00:01:02,500 --> 00:01:04,000'.", path, line.Number);
            }
            else if (line.Text.Length == 0 || (loose is not null && string.IsNullOrWhiteSpace(line.Text)))
            {
                Settle(loose);
                loose = [];
            }
            else if (loose is null)
            {
                cue!.Lines.Add(line.Text);
            }
            else
            {
                loose.Add(line);
            }
        }

        Settle(loose);
        if (cue is not null) yield return cue;

        // Text that no timing follows is a comment, or the rest of a cue that has a blank line in it.
        void Settle(List<TextLine>? text)
        {
            if (text is null || text.Count == 0 || Block.IsMatch(text[0].Text) || text.TrueForAll(line => line.Text.Trim().All(char.IsDigit))) return;
            if (cue is not null) cue.Lines.AddRange(text.Select(line => line.Text));
            else job.Warn($"{path}: Text that stands before any cue's times was left out. If these are not subtitles, use -Format Text.");
        }
    }

    private static double Seconds(string time) =>
        Math.Round(time.Replace(',', '.').Split(':').Aggregate(0.0, (sum, part) => (sum * 60) + double.Parse(part, CultureInfo.InvariantCulture)), 3);

    private sealed record Cue(double Start, double End, long Line, List<string> Lines);
}
