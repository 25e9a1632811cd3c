using LmAdapt.Text;

namespace LmAdapt.Estimation;

public sealed record EstimationOptions
{
    public static EstimationOptions Default { get; } = new();

    public int Order { get; init; } = 3;

    public Smoothing Smoothing { get; init; }

    /// <summary>The model's words; null for those of the text.</summary>
    public Vocabulary? Vocabulary { get; init; }

    /// <summary>The least raw count that keeps an n-gram, from unigrams up. The last value holds for the higher orders too.</summary>
    public IReadOnlyList<int> MinCount { get; init; } = [1];

    internal int MinCountOf(int length) => MinCount[Math.Min(length, MinCount.Count) - 1];
}
