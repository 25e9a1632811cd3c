namespace LmAdapt.Speech;

/// <summary>The errors of a hypothesis in characters. Whatever its base class says of words holds for those.</summary>
public sealed class CharacterErrorResult : WordErrorResult
{
    internal CharacterErrorResult(string hypothesis, ScoringUnit unit, IReadOnlyList<AlignedUtterance> parts)
        : base(hypothesis, unit, parts)
    {
    }

    public double CharacterErrorRate => WordErrorRate;

    /// <summary>The characters of the reference.</summary>
    public long Characters => Words;
}
