using LmAdapt.Text;

namespace LmAdapt.Style;

public sealed record StyleOptions
{
    public static StyleOptions Default { get; } = new();

    public StyleFormula Formula { get; init; } = StyleFormula.SentenceCapped;

    /// <summary>For the formulas that have one: p(T), the chance that a unit of the background is in the target's style; the starting point if it is estimated.</summary>
    public double Prior { get; init; } = 0.5;

    public bool EstimatePrior { get; init; }

    /// <summary>Held-out text in the target's style, to choose the prior by.</summary>
    public Corpus? TuneOn { get; init; }

    /// <summary>Tags the texts that have no tags of their own; null to induce classes.</summary>
    public PosTagger? Tagger { get; init; }

    /// <summary>How many words stay as word/tag pairs.</summary>
    public int FrequentWords { get; init; } = 200;

    /// <summary>How many classes to induce.</summary>
    public int ClassCount { get; init; } = 50;

    /// <summary>The order of the two tag n-grams.</summary>
    public int Order { get; init; } = 3;
}
