namespace LmAdapt.Speech;

/// <summary>One step of an alignment of a hypothesis with its reference.</summary>
internal enum Edit : byte
{
    Correct,
    Substitution,
    Deletion,
    Insertion,
}

/// <summary>The cheapest alignment of two word sequences, with the costs of NIST's sclite and its choice among ties.</summary>
/// <remarks>
/// A path that costs no more than a known one stays within a band of diagonals, so filling that band gives the exact answer. But the
/// band widens with the number of errors. Where it is too large, only a corridor along the <see cref="Anchors"/> is filled, which grows
/// with the length alone. That gives the same answer whenever the best path runs within it.
/// </remarks>
internal static class Aligner
{
    public const int SubstitutionCost = 4, GapCost = 3;

    /// <summary>A table of so many cells is simply filled.</summary>
    public const long SmallTable = 1 << 18;

    /// <summary>A band of so many cells is always filled: that of 10,000 words with a third of them wrong.</summary>
    private const long LargestBand = 50_000_000;

    private const int TrialMargin = 128;

    public static Edit[] Align(IReadOnlyList<string> reference, IReadOnlyList<string> hypothesis, Job? job = null)
    {
        var ids = new Dictionary<string, int>();
        return Align([.. reference.Select(Id)], [.. hypothesis.Select(Id)], job);

        int Id(string word) => ids.TryAdd(word, ids.Count) ? ids.Count - 1 : ids[word];
    }

    public static Edit[] Align(int[] reference, int[] hypothesis, Job? job = null) => Align(reference, hypothesis, null, job);

    /// <summary>Aligns with a reference whose position i accepts any of the words from choices[i] up to choices[i + 1].</summary>
    public static Edit[] Align(int[] reference, int[] hypothesis, int[]? choices, Job? job, long largestBand = LargestBand)
    {
        var table = new CostTable(reference, choices, hypothesis, job);
        int rows = table.Rows;
        int columns = hypothesis.Length;
        if ((long)rows * columns <= SmallTable) return table.BestPath(Corridor.Whole(rows, columns));

        int[] firstChoices = choices is null ? reference : [.. choices.Take(rows).Select(at => reference[at])];
        Corridor anchored = Corridor.Around(Anchors.Find(firstChoices, hypothesis), rows, columns);
        Corridor narrow = Corridor.Band(rows, columns, TrialMargin);
        Corridor trial = narrow.Cells < anchored.Cells ? narrow : anchored;
        Edit[] known = table.BestPath(trial);

        // Leaving the diagonals between the two corners by k, and coming back, takes 2k further gaps.
        int margin = (Cost(known) - (GapCost * Math.Abs(columns - rows))) / (2 * GapCost);
        if (trial == narrow && margin <= TrialMargin) return known;
        Corridor exact = Corridor.Band(rows, columns, margin);
        if (exact.Cells <= Math.Max(largestBand, anchored.Cells)) return table.BestPath(exact);
        if (trial == anchored) return known;
        Edit[] guided = table.BestPath(anchored);
        return Cost(guided) <= Cost(known) ? guided : known;
    }

    private static int Cost(Edit[] edits) =>
        edits.Sum(edit => edit switch { Edit.Correct => 0, Edit.Substitution => SubstitutionCost, _ => GapCost });
}
