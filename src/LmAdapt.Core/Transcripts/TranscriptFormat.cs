namespace LmAdapt.Text;

// This is the table of formats: to add one, write a TranscriptLayout and name it at the end.

/// <summary>The layout of a transcript file.</summary>
public enum TranscriptFormat
{
    /// <summary>Chosen from the file's extension or content.</summary>
    Auto,

    /// <summary>One utterance a line, without ids.</summary>
    [Layout(typeof(PlainLayout))] Text,

    /// <summary>NIST's <c>words (id)</c>.</summary>
    [Layout(typeof(TrnLayout))] Trn,

    /// <summary>NIST's one timed word a line.</summary>
    [Layout(typeof(CtmLayout))] Ctm,

    /// <summary>NIST's one timed segment a line.</summary>
    [Layout(typeof(StmLayout))] Stm,

    /// <summary>Kaldi's <c>id words</c>.</summary>
    [Layout(typeof(KaldiLayout))] Kaldi,

    /// <summary>SubRip subtitles; SubViewer files are read too.</summary>
    [Layout(typeof(SrtLayout))] Srt,

    /// <summary>WebVTT subtitles.</summary>
    [Layout(typeof(VttLayout))] Vtt,

    /// <summary>The JSON of one recording, as Whisper writes it. That of other recognisers and services is read too.</summary>
    [Layout(typeof(JsonDocumentLayout))] Whisper,

    /// <summary>One JSON object a line, as in NeMo's manifests.</summary>
    [Layout(typeof(JsonLinesLayout))] JsonLines,

    /// <summary>The W3C's timed text, also known as DFXP, and YouTube's XML captions.</summary>
    [Layout(typeof(TtmlLayout))] Ttml,

    /// <summary>SubStation Alpha subtitles.</summary>
    [Layout(typeof(AssLayout))] Ass,

    /// <summary>Praat's annotations.</summary>
    [Layout(typeof(TextGridLayout))] TextGrid,

    /// <summary>CSV or TSV with a text column, such as Whisper's.</summary>
    [Layout(typeof(TableLayout))] Table,

    /// <summary>Text after time stamps, as Whisper prints it and as LRC files have it.</summary>
    [Layout(typeof(TimedLinesLayout))] TimedLines,
}

/// <summary>Names the <see cref="TranscriptLayout"/> that stands behind a <see cref="TranscriptFormat"/>.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class LayoutAttribute(Type layout) : Attribute
{
    public Type Layout { get; } = layout;
}
