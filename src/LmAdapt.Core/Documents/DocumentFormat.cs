namespace LmAdapt.Text;

/// <summary>What the lines are that a format's reader gives.</summary>
internal enum LineKind
{
    /// <summary>Each is a sentence, as in plain text.</summary>
    Sentence,

    /// <summary>Each ends where the screen is full or the speaker pauses, so a sentence may run over several.</summary>
    Cue,

    /// <summary>Each is a paragraph, heading or list item, and may hold several sentences.</summary>
    Paragraph,
}

/// <summary>A kind of file that holds text. A new one is a class like this and a line in the table of text formats.</summary>
internal abstract class DocumentFormat
{
    /// <summary>The values of -Format that choose it.</summary>
    public abstract IReadOnlyList<TextFormat> Names { get; }

    /// <summary>Whether <see cref="DocumentFile.Columns"/> means something to it.</summary>
    public virtual bool HasColumns(DocumentFile file) => false;

    public virtual LineKind KindOfLines(DocumentFile file) => LineKind.Paragraph;

    /// <summary>Whether the file's name or content shows this format. It must not use the file up.</summary>
    public abstract bool Recognizes(DocumentFile file);

    /// <summary>The text in reading order. Each line's number, which never falls, is its place: a line, row, page or slide.</summary>
    public abstract IEnumerable<TextLine> Read(DocumentFile file);
}
