namespace LmAdapt.Text;

/// <summary>The lines of one transcript file, as a <see cref="TranscriptLayout"/> gets them. They can be gone through once.</summary>
/// <param name="Column">The column, JSON field or tier that the user says holds the text.</param>
internal sealed record TranscriptSource(IEnumerable<TextLine> Lines, string Path, Job Job, string? Column = null)
{
    /// <summary>The cure for a wrong guess about which part of the file is the text.</summary>
    public const string ColumnCure = "To choose, read the file with Import-Transcript -Column, and pass the result on.";

    /// <summary>The talk that the file holds.</summary>
    public string Talk { get; } = TranscriptDetector.TalkOf(Path);

    /// <summary>Gives utterances the ids of their positions in this file's talk.</summary>
    public IEnumerable<Utterance> Numbered(IEnumerable<Utterance> utterances) =>
        utterances.Select((utterance, index) => utterance.AtPosition(Talk, index + 1));

    public LmAdaptException NoSuchColumn(IEnumerable<string> names) =>
        new("ColumnNotFound", $"Nothing is called '{Column}'. Give -Column one of: {string.Join(", ", names.Take(20))}.", Path);

    public LmAdaptException Invalid(string message, long line) =>
        new("InvalidTranscript", $"{message} If the file is in another format, name that with Import-Transcript -Format.", Path, line);
}
