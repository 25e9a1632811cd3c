namespace LmAdapt.Cmdlets;

/// <summary>A pronunciation model, or a lexicon to learn one from, or the path of either.</summary>
public sealed class PronunciationModelInput(object? value) : Input(value)
{
    public PronunciationModelInput()
        : this(null)
    {
    }
}
