namespace LmAdapt.Text;

/// <summary>The kinds of file that hold text.</summary>
public enum TextFormat
{
    /// <summary>Found from the extension or the content.</summary>
    Auto,
    Text,
    Trn,
    Ctm,
    Stm,
    Kaldi,
    Srt,
    Vtt,
    Whisper,
    JsonLines,
    Conllu,
    Html,
    Pdf,
    Docx,
    Pptx,
    Xlsx,
    OpenDocument,
    Epub,
    Markdown,
    Latex,
    Notebook,
    Csv,
    Tsv,
    Ttml,
    Ass,
    TextGrid,
    TimedLines,
}
