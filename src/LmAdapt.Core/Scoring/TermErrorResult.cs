namespace LmAdapt.Speech;

/// <summary>The errors of a hypothesis, with those on the words of some terms counted apart. A rate of no words is null.</summary>
public sealed class TermErrorResult : WordErrorResult
{
    private readonly TermCounts terms;

    internal TermErrorResult(string hypothesis, ScoringUnit unit, IReadOnlyList<AlignedUtterance> parts, TermCounts terms)
        : base(hypothesis, unit, parts) => this.terms = terms;

    /// <summary>The words of the reference that belong to a term.</summary>
    public long TermWords => terms.Said;

    /// <summary>The share of <see cref="TermWords"/> that were recognised.</summary>
    public double? TermRecall => Share(terms.Recalled, terms.Said);

    /// <summary>The share of the terms' words in the hypothesis that were really said there.</summary>
    public double? TermPrecision => Share(terms.RightlyHeard, terms.Heard);

    /// <summary>The terms' words that were substituted, deleted or inserted, over <see cref="TermWords"/>.</summary>
    public double? TermErrorRate => Share(terms.Errors, terms.Said);

    /// <summary>All other errors over all other words.</summary>
    public double? OtherErrorRate => Share(Errors - terms.Errors, Words - terms.Said);

    private static double? Share(long part, long whole) => whole > 0 ? (double)part / whole : null;
}
