namespace LmAdapt.Selection;

/// <summary>What is taken or left as a whole.</summary>
public enum SelectionUnit
{
    Sentence,
    Paragraph,
    Document,
}

public enum RankingMethod
{
    CrossEntropyDifference,
    Perplexity,
    Bleu,
    Lpu,
    Random,
}

public sealed record RankingOptions
{
    public RankingMethod Method { get; init; }

    /// <summary>The order of the models or of BLEU; null for the method's usual one.</summary>
    public int? Order { get; init; }

    /// <summary>The share of the pool's words to keep; with held-out text, the most to try.</summary>
    public double? Fraction { get; init; }

    /// <summary>The worst score to keep.</summary>
    public double? Threshold { get; init; }

    public int Seed { get; init; }
}

public sealed record RelativeEntropyOptions
{
    public static RelativeEntropyOptions Default { get; } = new();

    public int Order { get; init; } = 1;

    /// <summary>The skew: 1 gives the Kullback-Leibler divergence.</summary>
    public double Alpha { get; init; } = 0.99;

    /// <summary>The share of the pool's words to keep; with held-out text or passes, the most.</summary>
    public double? Fraction { get; init; }

    /// <summary>The most passes to unite, each taking only what lowers the divergence; null for one pass with a margin.</summary>
    public int? Passes { get; init; }

    /// <summary>Whether passes follow the paper to the letter: they drop the start-up selection and ignore unknown words.</summary>
    public bool Literal { get; init; }

    public bool Exact { get; init; }

    /// <summary>The selected words between two Good-Turing smoothings; 0 for none.</summary>
    public long SmoothEvery { get; init; }

    public SelectionUnit Unit { get; init; }

    /// <summary>Whether to visit the pool in the order of cross-entropy difference.</summary>
    public bool Ranked { get; init; }

    /// <summary>How much of a candidate's cross-entropy difference is taken off its score.</summary>
    public double RankWeight { get; init; }

    public bool Proportional { get; init; }

    public int Seed { get; init; }
}
