namespace LmAdapt.Text;

/// <summary>Every format in the table of transcripts, read for its words alone.</summary>
internal sealed class TranscriptText : DocumentFormat
{
    /// <summary>The names that both enumerations have.</summary>
    public override IReadOnlyList<TextFormat> Names =>
        [.. Enum.GetValues(typeof(TextFormat)).Cast<TextFormat>().Where(name => Named(name) is not null)];

    public override bool HasColumns(DocumentFile file) => file.Columns.Count == 1 && FormatOf(file) == TranscriptFormat.TextGrid;

    public override LineKind KindOfLines(DocumentFile file) =>
        TranscriptReader.BreaksSentences(FormatOf(file)) ? LineKind.Cue : LineKind.Sentence;

    public override bool Recognizes(DocumentFile file) => FormatOf(file) switch
    {
        TranscriptFormat.Text => false,

        // A table's first cell may look like an id too.
        TranscriptFormat.Kaldi => file.Head.HasExtension(".kaldi") || !DelimitedFormat.IsTable(file),

        // A table with times is a transcript, unless the user picks its columns.
        TranscriptFormat.Table => file.Columns.Count == 0,
        _ => true,
    };

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        TranscriptFormat format = FormatOf(file);
        if (format == TranscriptFormat.Kaldi && file.NamedFormat == TextFormat.Auto)
        {
            Guess.Aloud(
                file.Job,
                file.Path,
                "This is Kaldi's text format, so the ids in column one were left out.",
                "Import-TextCorpus -Format Kaldi says so, and -Format Text keeps them.");
        }

        return TranscriptReader.Sentences(format, file.ReadLines(), file.Path, file.Job, file.Columns is [var only] ? only : null);
    }

    private static TranscriptFormat FormatOf(DocumentFile file) =>
        Named(file.NamedFormat) ?? TranscriptDetector.Detect(file.Head);

    private static TranscriptFormat? Named(TextFormat name) =>
        name > TextFormat.Text && Enum.TryParse(name.ToString(), out TranscriptFormat same) ? same : null;
}
