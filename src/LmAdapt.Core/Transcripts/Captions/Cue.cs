namespace LmAdapt.Text;

/// <summary>A caption as its file has it: lines of text, with their markup, and when they are shown.</summary>
/// <param name="Line">Where its text starts in the file.</param>
internal sealed record Cue(double? Start, double? End, long Line, List<string> Lines, string? Speaker = null);

/// <summary>A cue without markup, on its way to being an utterance.</summary>
internal sealed class Caption(Cue cue, List<string> lines, string? speaker)
{
    public Cue Cue { get; } = cue;

    /// <summary>The lines that are not blank, with single spaces between their words.</summary>
    public List<string> Lines { get; set; } = lines;

    public string? Speaker { get; set; } = speaker;

    public double? End { get; set; } = cue.End;
}
