namespace LmAdapt.Text;

/// <summary>Parses the lines of a transcript in any format.</summary>
internal static class TranscriptReader
{
    /// <summary>The utterances in order; they stream unless the format needs the whole file.</summary>
    public static IEnumerable<Utterance> Parse(
        TranscriptFormat format, IEnumerable<TextLine> lines, string path, Job job, string? column = null) =>
        TranscriptLayout.Of(format).Read(new(lines, path, job, column)).Select(utterance => utterance with { Path = path });

    /// <inheritdoc cref="TranscriptLayout.Sentences"/>
    public static IEnumerable<TextLine> Sentences(
        TranscriptFormat format, IEnumerable<TextLine> lines, string path, Job job, string? column = null) =>
        TranscriptLayout.Of(format).Sentences(new(lines, path, job, column));

    /// <inheritdoc cref="TranscriptLayout.BreaksSentences"/>
    public static bool BreaksSentences(TranscriptFormat format) => TranscriptLayout.Of(format).BreaksSentences;
}
