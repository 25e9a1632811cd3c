using System.Runtime.CompilerServices;
#if NET
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

namespace LmAdapt.Speech;

/// <summary>Fills one row of a <see cref="CostTable"/> from left to right, eight cells at a time where the processor can.</summary>
internal ref struct CostRow
{
    // A cost is shifted left, and the step that gives it stands in the low bits. So one minimum settles both the cost and the tie.
    public const int Diagonal = 0, Insertion = 1, Deletion = 2;
    public const int Gap = Aligner.GapCost << StepBits;
    public const int Unreachable = 1 << 30;

    private const int StepBits = 2, StepMask = (1 << StepBits) - 1;
    private const int Mismatch = Aligner.SubstitutionCost << StepBits;

    private readonly ReadOnlySpan<int> accepted;
    private readonly int[] hypothesis;
    private readonly int[] costs;
    private int column;
    private int diagonal;
    private int left = Unreachable;

    /// <param name="accepted">The words that match the row's place in the reference.</param>
    /// <param name="costs">By column: those of the row above, which this row's replace.</param>
    /// <param name="diagonal">The cost above and to the left of the first cell.</param>
    public CostRow(ReadOnlySpan<int> accepted, int[] hypothesis, int[] costs, int firstColumn, int diagonal)
    {
        this.accepted = accepted;
        this.hypothesis = hypothesis;
        this.costs = costs;
        this.diagonal = diagonal;
        column = firstColumn;
    }

    /// <summary>Fills as many cells as there are <paramref name="steps"/>, and notes there how each is reached.</summary>
    [MethodImpl(Hot.Loop)]
    public void Fill(Span<byte> steps)
    {
        // Column 0 has no word of the hypothesis.
        int done = column == 0 ? 1 : 0;
        FillOneByOne(steps.Slice(0, done));
#if NET
        if (Vector256.IsHardwareAccelerated) done += FillByEights(steps.Slice(done));
#endif
        FillOneByOne(steps.Slice(done));
    }

    // Without a branch, which the processor could not predict here.
    [MethodImpl(Hot.Inline)]
    private static int Smaller(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    [MethodImpl(Hot.Loop)]
    private void FillOneByOne(Span<byte> steps)
    {
        int one = accepted[0];
        int other = accepted[accepted.Length - 1];
        bool hasMore = accepted.Length > 2;
        foreach (ref byte step in steps)
        {
            int word = column > 0 ? hypothesis[column - 1] : one;
            bool matches = word == one || word == other || (hasMore && accepted.IndexOf(word) >= 0);
            int above = costs[column];
            int best = Smaller(diagonal + (matches ? 0 : Mismatch) + Diagonal, above + Gap + Deletion);
            best = Smaller(best, left + Gap + Insertion);
            step = (byte)(best & StepMask);
            left = best & ~StepMask;
            costs[column] = left;
            diagonal = above;
            column++;
        }
    }
#if NET

    // For each lane, the least cost of getting there by insertions from an earlier lane. The reach doubles with each minimum.
    [MethodImpl(Hot.Inline)]
    private static Vector256<int> ByInsertions(Vector256<int> cells)
    {
        cells = Vector256.Min(cells, Vector256.Shuffle(cells, Vector256.Create(0, 0, 1, 2, 3, 4, 5, 6)) + Vector256.Create(Gap));
        cells = Vector256.Min(cells, Vector256.Shuffle(cells, Vector256.Create(0, 0, 0, 1, 2, 3, 4, 5)) + Vector256.Create(2 * Gap));
        cells = Vector256.Min(cells, Vector256.Shuffle(cells, Vector256.Create(0, 0, 0, 0, 0, 1, 2, 3)) + Vector256.Create(4 * Gap));
        return ShiftIn(Vector256.Create(int.MaxValue - Insertion), cells + Vector256.Create(Gap));
    }

    // Moves each lane one on, and puts the first lane of "first" in front.
    [MethodImpl(Hot.Inline)]
    private static Vector256<int> ShiftIn(Vector256<int> first, Vector256<int> lanes) => Vector256.ConditionalSelect(
        Vector256.Create(-1, 0, 0, 0, 0, 0, 0, 0), first, Vector256.Shuffle(lanes, Vector256.Create(0, 0, 1, 2, 3, 4, 5, 6)));

    [MethodImpl(Hot.Inline)]
    private static Vector256<int> LastLane(Vector256<int> lanes) => Vector256.Shuffle(lanes, Vector256.Create(7));

    // Gives the number of cells that it filled.
    [MethodImpl(Hot.Loop)]
    private int FillByEights(Span<byte> steps)
    {
        Span<ulong> eights = MemoryMarshal.Cast<byte, ulong>(steps);
        int count = eights.Length * Vector256<int>.Count;
        Span<Vector256<int>> cells = MemoryMarshal.Cast<int, Vector256<int>>(costs.AsSpan(column, count));
        ReadOnlySpan<Vector256<int>> words = MemoryMarshal.Cast<int, Vector256<int>>(hypothesis.AsSpan(column - 1, count));
        Vector256<int> gaps = Vector256.Create(1, 2, 3, 4, 5, 6, 7, 8) * Gap;
        var costMask = Vector256.Create(~StepMask);
        var diagonals = Vector256.Create(diagonal);
        var lefts = Vector256.Create(left);
        for (int at = 0; at < eights.Length; at++)
        {
            var mismatches = Vector256.Create(Mismatch);
            foreach (int word in accepted) mismatches &= ~Vector256.Equals(words[at], Vector256.Create(word));
            Vector256<int> above = cells[at];
            var best = Vector256.Min(ShiftIn(diagonals, above) + mismatches, above + Vector256.Create(Gap + Deletion));
            var inserted = Vector256.Min(ByInsertions(best & costMask), lefts + gaps);
            best = Vector256.Min(best, inserted + Vector256.Create(Insertion));

            Vector256<int> taken = Vector256.AndNot(best, costMask);
            Vector128<short> narrowed = Vector128.Narrow(taken.GetLower(), taken.GetUpper());
            eights[at] = Vector128.Narrow(narrowed, narrowed).AsUInt64().ToScalar();
            cells[at] = best & costMask;
            lefts = LastLane(best & costMask);
            diagonals = LastLane(above);
        }

        left = lefts.ToScalar();
        diagonal = diagonals.ToScalar();
        column += count;
        return count;
    }
#endif
}
