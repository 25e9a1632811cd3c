namespace LmAdapt.Text;

/// <summary>The recognisers that take a list of phrases in place of a model.</summary>
public enum PhraseListFormat
{
    /// <summary>One line for the initial prompt.</summary>
    Whisper,

    /// <summary>A file of hotwords.</summary>
    SherpaOnnx,

    /// <summary>A file of key phrases for word boosting.</summary>
    NeMo,

    /// <summary>The <c>phraseList</c> of a transcription's definition.</summary>
    Azure,

    /// <summary>A <c>PhraseSet</c>.</summary>
    Google,

    /// <summary>The table of a custom vocabulary.</summary>
    Amazon,

    /// <summary>The <c>keyterm</c> parameters of a request's address.</summary>
    Deepgram,
}

/// <summary>The case in which a phrase list has its terms.</summary>
public enum PhraseCase
{
    /// <summary>Upper case for sherpa-onnx, as most of its English models write; otherwise as written.</summary>
    Auto,
    AsWritten,
    Lower,
    Upper,
}
