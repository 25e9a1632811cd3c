namespace LmAdapt.Text;

/// <summary>Parses the lines of a transcript in any format. Ids, times, tags and speaker labels never become words.</summary>
internal static class TranscriptReader
{
    /// <summary>The utterances in order; they stream unless the format needs the whole file.</summary>
    public static IEnumerable<Utterance> Parse(TranscriptFormat format, IEnumerable<TextLine> lines, string path, Job job) => (format switch
    {
        TranscriptFormat.Trn => NistReader.ReadTrn(lines, path),
        TranscriptFormat.Ctm => NistReader.ReadCtm(lines, path),
        TranscriptFormat.Stm => NistReader.ReadStm(lines, path),
        TranscriptFormat.Kaldi => ReadKaldi(lines),
        TranscriptFormat.Srt or TranscriptFormat.Vtt => SubtitleReader.Read(lines, path, job),
        TranscriptFormat.Whisper => JsonTranscriptReader.ReadDocument(lines, path),
        TranscriptFormat.JsonLines => JsonTranscriptReader.ReadLines(lines, path),
        _ => ReadText(lines, TranscriptDetector.TalkOf(path)),
    }).Select(utterance => utterance with { Path = path });

    /// <summary>The text alone, as a corpus takes it: an utterance a line, except that a JSON Lines record keeps its own line breaks.</summary>
    public static IEnumerable<TextLine> Sentences(TranscriptFormat format, IEnumerable<TextLine> lines, string path, Job job) =>
        format == TranscriptFormat.JsonLines
            ? JsonTranscriptReader.ReadText(lines, path)
            : Parse(format, lines, path, job).Where(utterance => utterance.Words.Count > 0).Select(utterance => new TextLine(utterance.Line, utterance.Text));

    /// <summary>Whether an utterance ends where a screen or a window is full, and not where the sentence does.</summary>
    public static bool BreaksSentences(TranscriptFormat format) => format is TranscriptFormat.Srt or TranscriptFormat.Vtt or TranscriptFormat.Whisper;

    /// <summary>A blank line is an utterance in which nothing was heard, so that two files stay line for line.</summary>
    public static IEnumerable<Utterance> ReadText(IEnumerable<TextLine> lines, string talk) =>
        lines.Select(line => Utterance.OfPosition(talk, line.Number, Utterance.Split(line.Text)) with { Line = line.Number });

    public static LmAdaptException Invalid(string message, string path, long line) =>
        new("InvalidTranscript", $"{message} If the file is in another format, name that with -Format.", path, line);

    private static IEnumerable<Utterance> ReadKaldi(IEnumerable<TextLine> lines) =>
        from line in lines
        let fields = Utterance.Split(line.Text)
        where fields.Length > 0
        select new Utterance(fields[0], [.. fields.Skip(1)]) { Line = line.Number };
}
