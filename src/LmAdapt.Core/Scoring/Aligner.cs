using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>One step of an alignment of a hypothesis with its reference.</summary>
internal enum Edit : byte
{
    Correct,
    Substitution,
    Deletion,
    Insertion,
}

/// <summary>
/// The cheapest alignment of two word sequences, with the costs of NIST's sclite and its choice among ties: walking back from
/// the end, the diagonal first, then an insertion, then a deletion.
/// </summary>
/// <remarks>
/// Long pairs keep only every so many rows of the cost table and recompute the rest while walking back, and fill only the
/// band of diagonals that a path no dearer than a known one can reach. Neither changes the result.
/// </remarks>
internal sealed class Aligner
{
    public const int SubstitutionCost = 4, GapCost = 3;

    private const int Unreachable = int.MaxValue / 2, TrialMargin = 128;

    private readonly int[] reference, hypothesis;
    private readonly int[]? choices;
    private readonly int left, width, stride;
    private readonly Job? job;

    private Aligner(int[] reference, int[] hypothesis, int[]? choices, int margin, Job? job)
    {
        (this.reference, this.hypothesis, this.choices, this.job) = (reference, hypothesis, choices, job);
        int rows = choices is null ? reference.Length : choices.Length - 1, surplus = hypothesis.Length - rows;
        (Rows, left) = (rows, Math.Min(rows, margin + Math.Max(0, -surplus)));
        width = left + Math.Min(hypothesis.Length, margin + Math.Max(0, surplus)) + 1;
        stride = Math.Max(256, (int)Math.Sqrt(rows));
    }

    private int Rows { get; }

    public static Edit[] Align(IReadOnlyList<string> reference, IReadOnlyList<string> hypothesis, Job? job = null)
    {
        var ids = new Dictionary<string, int>();
        return Align([.. reference.Select(Id)], [.. hypothesis.Select(Id)], job);

        int Id(string word) => ids.TryAdd(word, ids.Count) ? ids.Count - 1 : ids[word];
    }

    public static Edit[] Align(int[] reference, int[] hypothesis, Job? job = null) => Align(reference, hypothesis, null, job);

    /// <summary>Aligns with a reference whose position i accepts any of the words from choices[i] up to choices[i + 1].</summary>
    public static Edit[] Align(int[] reference, int[] hypothesis, int[]? choices, Job? job)
    {
        var aligner = new Aligner(reference, hypothesis, choices, TrialMargin, job);
        List<int[]> kept = aligner.Forward(out int cost);
        // Leaving the diagonals between the two corners by k, and coming back, takes 2k further gaps.
        int margin = (cost - (GapCost * Math.Abs(hypothesis.Length - aligner.Rows))) / (2 * GapCost);
        if (margin > TrialMargin) kept = (aligner = new(reference, hypothesis, choices, margin, job)).Forward(out _);
        return aligner.WalkBack(kept);
    }

    // A row holds column j at j - i + left, so a diagonal keeps its index from row to row. The last cell is a sentinel.
    private int[] NewRow()
    {
        var row = new int[width + 1];
        row.AsSpan().Fill(Unreachable);
        return row;
    }

    private List<int[]> Forward(out int cost)
    {
        int[] above = NewRow(), row = NewRow();
        for (int at = left; at < width; at++) above[at] = (at - left) * GapCost;
        List<int[]> kept = [[.. above]];
        for (int i = 1; i <= Rows; i++)
        {
            Fill(i, above, row, hypothesis.Length);
            (above, row) = (row, above);
            if (i % stride != 0) continue;
            kept.Add([.. above]);
            job?.Cancellation.ThrowIfCancellationRequested();
        }

        cost = above[hypothesis.Length - Rows + left];
        return kept;
    }

    [MethodImpl(Hot.Loop)]
    private void Fill(int i, int[] above, int[] row, int lastColumn)
    {
        int shift = i - left, at = Math.Max(0, -shift), end = Math.Min(width, lastColumn - shift + 1), before = Unreachable;
        if (at + shift == 0) row[at++] = before = i * GapCost;
        int[] words = hypothesis;
        int only = reference[choices is null ? i - 1 : choices[i - 1]];
        bool isChoice = choices is not null && choices[i] - choices[i - 1] > 1;
        for (; at < end; at++)
        {
            int word = words[at + shift - 1];
            int diagonal = above[at] + (word == only || (isChoice && Matches(i, word)) ? 0 : SubstitutionCost);
            row[at] = before = Smaller(Smaller(diagonal, above[at + 1] + GapCost), before + GapCost);
        }
    }

    // Without a branch, which the processor could not predict here.
    [MethodImpl(Hot.Inline)]
    private static int Smaller(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    private bool Matches(int i, int word) =>
        choices is null ? reference[i - 1] == word : Array.IndexOf(reference, word, choices[i - 1], choices[i] - choices[i - 1]) >= 0;

    private Edit[] WalkBack(List<int[]> kept)
    {
        var edits = new List<Edit>();
        var rows = new int[Math.Min(stride, Rows) + 1][];
        int i = Rows, j = hypothesis.Length;
        while (i > 0)
        {
            job?.Cancellation.ThrowIfCancellationRequested();
            int top = (i - 1) / stride * stride;
            rows[0] = kept[top / stride];
            for (int k = 1; k <= i - top; k++) Fill(top + k, rows[k - 1], rows[k] ??= NewRow(), j);
            while (i > top)
            {
                Edit edit = LastStep(i, j, rows[i - top - 1], rows[i - top]);
                edits.Add(edit);
                if (edit != Edit.Insertion) i--;
                if (edit != Edit.Deletion) j--;
            }
        }

        edits.AddRange(Enumerable.Repeat(Edit.Insertion, j));
        edits.Reverse();
        return [.. edits];
    }

    private Edit LastStep(int i, int j, int[] above, int[] row)
    {
        if (j == 0) return Edit.Deletion;
        int at = j - i + left;
        bool matches = Matches(i, hypothesis[j - 1]);
        if (row[at] == above[at] + (matches ? 0 : SubstitutionCost)) return matches ? Edit.Correct : Edit.Substitution;
        return at > 0 && row[at] == row[at - 1] + GapCost ? Edit.Insertion : Edit.Deletion;
    }
}
