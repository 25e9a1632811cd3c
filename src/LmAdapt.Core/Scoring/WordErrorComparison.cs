namespace LmAdapt.Speech;

/// <summary>Whether two systems' word error rates differ by more than chance. All p-values are two-sided.</summary>
public sealed record WordErrorComparison
{
    internal WordErrorComparison(string baseline, string hypothesis) => (Baseline, Hypothesis) = (baseline, hypothesis);

    public string Baseline { get; }

    public string Hypothesis { get; }

    public double BaselineWordErrorRate { get; internal init; }

    public double WordErrorRate { get; internal init; }

    /// <summary>The hypothesis's rate less the baseline's: negative if the hypothesis is better.</summary>
    public double Difference => WordErrorRate - BaselineWordErrorRate;

    public long BaselineErrors { get; internal init; }

    public long Errors { get; internal init; }

    public long Words { get; internal init; }

    public double MatchedPairsP { get; internal init; }

    /// <summary>The matched-pairs statistic: positive if the hypothesis is better.</summary>
    public double MatchedPairsZ { get; internal init; }

    /// <summary>The segments that the matched-pairs test rests on. Its normal approximation wants 50 or more.</summary>
    public int Segments { get; internal init; }

    public double WilcoxonP { get; internal init; }

    public double MannWhitneyP { get; internal init; }

    /// <summary>The lower end of the bootstrap interval of <see cref="Difference"/>.</summary>
    public double BootstrapLow { get; internal init; }

    public double BootstrapHigh { get; internal init; }

    /// <summary>The utterances or talks that the rank tests and the bootstrap rest on.</summary>
    public int Units { get; internal init; }
}
