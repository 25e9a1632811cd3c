namespace LmAdapt.Speech;

/// <summary>
/// The dynamic programme behind <see cref="Aligner"/>, within a <see cref="Corridor"/>. Among equal costs a cell is reached by the
/// diagonal, or else by an insertion, or else by a deletion, as in sclite.
/// </summary>
/// <remarks>
/// The step into each cell is kept for one block of rows at a time. A larger corridor keeps the costs above each block, and fills the
/// block again when the walk back gets there.
/// </remarks>
internal sealed class CostTable(int[] reference, int[]? choices, int[] hypothesis, Job? job)
{
    private const int CellsPerBlock = 1 << 25;

    public int Rows { get; } = choices is null ? reference.Length : choices.Length - 1;

    public Edit[] BestPath(Corridor corridor)
    {
        var costs = new int[hypothesis.Length + 1];
        var steps = new byte[Math.Min(corridor.Cells, Math.Max(CellsPerBlock, costs.Length))];
        List<(int Top, int[] Costs)> blocks = Checkpoints(corridor, costs, steps);
        var edits = new List<Edit>(Math.Max(Rows, hypothesis.Length));
        var at = new Cell(Rows, hypothesis.Length);
        for (int block = blocks.Count - 1; block >= 0; block--)
        {
            (int top, int[] above) = blocks[block];
            Array.Fill(costs, CostRow.Unreachable);
            above.CopyTo(costs, corridor.First[top]);
            int filled = FillRows(top, at.Row, corridor, costs, steps);
            at = WalkBack(at, top, corridor, steps.AsSpan(0, filled), edits);
        }

        edits.AddRange(Enumerable.Repeat(Edit.Insertion, at.Column));
        edits.Reverse();
        return [.. edits];
    }

    /// <summary>The row above each block, with its costs.</summary>
    private List<(int Top, int[] Costs)> Checkpoints(Corridor corridor, int[] costs, byte[] steps)
    {
        Array.Fill(costs, CostRow.Unreachable);
        for (int column = 0; column <= corridor.Last[0]; column++) costs[column] = column * CostRow.Gap;
        var blocks = new List<(int, int[])>();
        for (int top = 0, bottom = 0; top < Rows; top = bottom)
        {
            blocks.Add((top, costs.AsSpan(corridor.First[top], corridor.Width(top)).ToArray()));
            long cells = 0;
            while (bottom < Rows && cells + corridor.Width(bottom + 1) <= steps.Length)
            {
                bottom++;
                cells += corridor.Width(bottom);
            }

            if (bottom < Rows) FillRows(top, bottom, corridor, costs, steps);
        }

        return blocks;
    }

    /// <summary>
    /// Turns the costs of row <paramref name="top"/> into those of <paramref name="bottom"/>. Gives the number of steps.
    /// </summary>
    private int FillRows(int top, int bottom, Corridor corridor, int[] costs, byte[] steps)
    {
        int filled = 0;
        for (int row = top + 1; row <= bottom; row++)
        {
            job?.Cancellation.ThrowIfCancellationRequested();
            int first = corridor.First[row];
            int diagonal = first > corridor.First[row - 1] ? costs[first - 1] : CostRow.Unreachable;
            new CostRow(Accepted(row), hypothesis, costs, first, diagonal).Fill(steps.AsSpan(filled, corridor.Width(row)));
            filled += corridor.Width(row);
        }

        return filled;
    }

    private ReadOnlySpan<int> Accepted(int row) =>
        choices is null ? reference.AsSpan(row - 1, 1) : reference.AsSpan(choices[row - 1], choices[row] - choices[row - 1]);

    private Cell WalkBack(Cell from, int top, Corridor corridor, ReadOnlySpan<byte> steps, List<Edit> edits)
    {
        int column = from.Column;
        int rowStart = steps.Length;
        for (int row = from.Row; row > top; row--)
        {
            rowStart -= corridor.Width(row);
            int origin = rowStart - corridor.First[row];
            for (; steps[origin + column] == CostRow.Insertion; column--) edits.Add(Edit.Insertion);
            if (steps[origin + column] == CostRow.Deletion)
            {
                edits.Add(Edit.Deletion);
                continue;
            }

            column--;
            edits.Add(Accepted(row).IndexOf(hypothesis[column]) >= 0 ? Edit.Correct : Edit.Substitution);
        }

        return new(top, column);
    }
}
