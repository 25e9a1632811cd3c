namespace LmAdapt.Text;

/// <summary>How a token is written as a word of a token model.</summary>
public enum TokenSpelling
{
    /// <summary>As the tokenizer writes it, for icefall and sherpa-onnx.</summary>
    Piece,

    /// <summary>As the one character whose code point is the token's id plus 100.</summary>
    NeMo,
}
