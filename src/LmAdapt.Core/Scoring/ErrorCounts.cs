namespace LmAdapt.Speech;

/// <summary>How many steps of each kind some alignments have.</summary>
internal readonly record struct ErrorCounts(long Correct, long Substitutions, long Deletions, long Insertions)
{
    /// <summary>The words of the reference.</summary>
    public long Words => Correct + Substitutions + Deletions;

    public long Errors => Substitutions + Deletions + Insertions;

    /// <summary>Errors for each word of the reference. An empty reference counts as one word, so the rate stays finite.</summary>
    public double Rate => (double)Errors / Math.Max(1, Words);

    public static ErrorCounts operator +(ErrorCounts a, ErrorCounts b) =>
        new(a.Correct + b.Correct, a.Substitutions + b.Substitutions, a.Deletions + b.Deletions, a.Insertions + b.Insertions);

    public static ErrorCounts Of(IEnumerable<Edit> edits)
    {
        Span<long> counts = stackalloc long[4];
        counts.Clear();
        foreach (Edit edit in edits) counts[(int)edit]++;
        return new(counts[(int)Edit.Correct], counts[(int)Edit.Substitution], counts[(int)Edit.Deletion], counts[(int)Edit.Insertion]);
    }

    public static ErrorCounts Sum(IEnumerable<ErrorCounts> parts) => parts.Aggregate(default(ErrorCounts), (sum, part) => sum + part);
}
