using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>SubStation Alpha, plain and advanced: the Dialogue lines of its events, whose fields a Format line names.</summary>
internal sealed class AssLayout : CaptionLayout
{
    private static readonly string[] UsualFields =
        ["layer", "start", "end", "style", "name", "marginl", "marginr", "marginv", "effect", "text"];

    // After \p1 and until \p0, the text is the outline of a drawing.
    private static readonly Regex Drawing = new(@"\{[^{}]*\\p[1-9][^{}]*\}.*?(?:\{[^{}]*\\p0[^{}]*\}|$)");

    // Braces without a backslash hold a comment, which is not shown either.
    private static readonly Regex Comment = new(@"\{(?!\\)[^{}]*\}");

    public override IReadOnlyList<string> Extensions => [".ass", ".ssa"];

    public override Evidence Recognize(FileHead head)
    {
        string first = head.Filled[0].ToLowerInvariant();
        return first is "[script info]" or "[events]" or "[v4+ styles]" ? Evidence.Signature : Evidence.None;
    }

    protected override IEnumerable<Cue> ReadCues(TranscriptSource source)
    {
        var cues = new List<Cue>();
        string[] names = UsualFields;
        foreach (TextLine line in source.Lines)
        {
            string[] kindAndFields = line.Text.Split([':'], 2);
            if (kindAndFields.Length < 2) continue;
            string kind = kindAndFields[0].Trim().ToLowerInvariant();
            if (kind == "dialogue") cues.Add(ReadCue(kindAndFields[1], names, line.Number, source));
            if (kind != "format") continue;
            // The styles have a Format line too.
            string[] given = [.. kindAndFields[1].Split(',').Select(name => name.Trim().ToLowerInvariant())];
            if (given[^1] == "text") names = given;
        }

        // Editors keep events by style or by layer as often as by time.
        return cues.OrderBy(cue => cue.Start);
    }

    private static Cue ReadCue(string line, string[] names, long number, TranscriptSource source)
    {
        string[] fields = line.Split([','], names.Length);
        double? start = Times.Seconds(Field("start"));
        double? end = Times.Seconds(Field("end"));
        if (fields.Length < names.Length || start is null || end is null)
        {
            throw source.Invalid($"A Dialogue line has the fields {string.Join(", ", names)}, with times such as 0:01:02.50.", number);
        }

        string text = Comment.Replace(Drawing.Replace(fields[^1], ""), "").Replace("\\n", "\\N");
        string speaker = Field("name") + Field("actor");
        return new(start, end, number, [text], speaker.Length > 0 ? speaker : null);

        string Field(string name) => fields.ElementAtOrDefault(Array.IndexOf(names, name))?.Trim() ?? "";
    }
}
