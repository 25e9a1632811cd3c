namespace LmAdapt.Formats;

/// <summary>The formats that a model can be written in by name.</summary>
public enum ModelFormat
{
    /// <summary>The text format of decoders. It holds one back-off model, to seven decimals.</summary>
    Arpa,

    /// <summary>LmAdapt's own: any model, without loss, ready to use as it lies.</summary>
    Binary,

    /// <summary>KenLM's smaller binary, as <c>build_binary trie</c> writes it.</summary>
    KenLMTrie,

    /// <summary>KenLM's faster binary, which <c>build_binary</c> writes by default.</summary>
    KenLMProbing,

    /// <summary>The <c>.lm.bin</c> file of PocketSphinx and Sphinx-4.</summary>
    Sphinx,

    /// <summary>Kaldi's <c>G.fst</c>.</summary>
    KaldiFst,

    /// <summary>Kaldi's <c>G.carpa</c>, for rescoring.</summary>
    KaldiConstArpa,

    /// <summary>Vosk's <c>Gr.fst</c>, or its whole folder.</summary>
    Vosk,

    /// <summary>The folder that pyctcdecode and <c>Wav2Vec2ProcessorWithLM</c> load.</summary>
    PyCtcDecode,
}
