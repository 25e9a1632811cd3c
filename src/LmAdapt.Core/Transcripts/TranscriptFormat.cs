namespace LmAdapt.Text;

/// <summary>The layout of a transcript file.</summary>
public enum TranscriptFormat
{
    /// <summary>Chosen from the file's extension or content.</summary>
    Auto,

    /// <summary>One utterance a line, without ids.</summary>
    Text,

    /// <summary>NIST's <c>words (id)</c>.</summary>
    Trn,

    /// <summary>NIST's one timed word a line.</summary>
    Ctm,

    /// <summary>NIST's one timed segment a line.</summary>
    Stm,

    /// <summary>Kaldi's <c>id words</c>.</summary>
    Kaldi,

    /// <summary>SubRip subtitles; YouTube's SubViewer files are read too.</summary>
    Srt,

    /// <summary>WebVTT subtitles.</summary>
    Vtt,

    /// <summary>The JSON that Whisper writes for one recording.</summary>
    Whisper,

    /// <summary>One JSON object a line.</summary>
    JsonLines,
}
