using LmAdapt.Text;

namespace LmAdapt.Speech;

internal sealed record RescoringOptions
{
    /// <summary>PocketSphinx's weight for its own lattice search.</summary>
    public const double DefaultLmFactor = 9.5;

    /// <summary>Null for each lattice's own, or else <see cref="DefaultLmFactor"/>.</summary>
    public double? LmFactor { get; init; }

    /// <summary>Null for each lattice's own, or else 0.</summary>
    public double? InsertionPenalty { get; init; }

    /// <summary>Null for an exact search.</summary>
    public double? Beam { get; init; }

    /// <summary>What a cache learns after each utterance; null for the best path.</summary>
    public Transcript? Supervision { get; init; }

    public PathWeights For(Lattice lattice)
    {
        double ownFactor = lattice.LmFactor > 0 ? lattice.LmFactor.Value : DefaultLmFactor;
        return new(LmFactor ?? ownFactor, InsertionPenalty ?? lattice.InsertionPenalty ?? 0);
    }

    public RescoringOptions With(PathWeights weights) =>
        this with { LmFactor = weights.LmFactor, InsertionPenalty = weights.InsertionPenalty };
}
