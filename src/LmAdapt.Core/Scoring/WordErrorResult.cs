namespace LmAdapt.Speech;

/// <summary>The part of a transcript that one result stands for.</summary>
public enum ScoringUnit
{
    Set,
    Talk,
    Utterance,
}

/// <summary>The errors of a hypothesis in a set, a talk or an utterance.</summary>
public class WordErrorResult
{
    private readonly IReadOnlyList<AlignedUtterance> parts;
    private readonly ErrorCounts counts;

    internal WordErrorResult(string hypothesis, ScoringUnit unit, IReadOnlyList<AlignedUtterance> parts)
    {
        Hypothesis = hypothesis;
        this.parts = parts;
        counts = ErrorCounts.Sum(parts.Select(part => part.Counts));
        Talk = unit == ScoringUnit.Set ? null : parts[0].Reference.Talk;
        Utterance = unit == ScoringUnit.Utterance ? parts[0].Reference.Id : null;
    }

    /// <summary>The utterance or the talk; for a whole set, the hypothesis.</summary>
    public string Name => Utterance ?? Talk ?? Hypothesis;

    public string Hypothesis { get; }

    public string? Talk { get; }

    public string? Utterance { get; }

    /// <summary>Errors over reference words: 0.161 for 16.1%. Insertions can take it above 1.</summary>
    public double WordErrorRate => counts.Rate;

    public long Errors => counts.Errors;

    public long Substitutions => counts.Substitutions;

    public long Deletions => counts.Deletions;

    public long Insertions => counts.Insertions;

    /// <summary>The words of the reference.</summary>
    public long Words => counts.Words;

    public int Utterances => parts.Count;

    /// <summary>An utterance's words in columns with its errors marked; null for a talk or a set.</summary>
    public string? Alignment => Utterance is null ? null : parts[0].Format();

    public override string ToString() => FormattableString.Invariant($"{WordErrorRate * 100:0.00}% ({Errors} of {Words})");
}
