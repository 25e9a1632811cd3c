using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>What the user has asked of our own beam search. Null leaves a setting at its default.</summary>
internal sealed record SearchChoices
{
    public static SearchChoices None { get; } = new();

    public int? Beam { get; init; }

    public double? LmFactor { get; init; }

    public double? InsertionPenalty { get; init; }

    /// <summary>What was said. The weights that are not given are chosen for the fewest errors against it.</summary>
    public Transcript? TuneOn { get; init; }

    /// <summary>The length of the lists that are written in place of lattices.</summary>
    public int? NBest { get; init; }

    public SearchOptions ApplyTo(SearchOptions defaults) => defaults with
    {
        Beam = Beam ?? defaults.Beam,
        LmFactor = LmFactor ?? defaults.LmFactor,
        InsertionPenalty = InsertionPenalty ?? defaults.InsertionPenalty,
    };
}
