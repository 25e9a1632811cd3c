namespace LmAdapt.Speech;

/// <summary>The encoder's output for one utterance. It does not depend on the language model, so every pass searches the same one.</summary>
/// <param name="Values">The frames, one after the other.</param>
/// <param name="Width">The numbers in a frame.</param>
internal sealed record EncodedSpeech(float[] Values, int Width, FrameClock Clock)
{
    public int FrameCount => Values.Length / Width;

    public ReadOnlySpan<float> Frame(int index) => Values.AsSpan(index * Width, Width);
}
