using System.Runtime.CompilerServices;
using Arc = LmAdapt.Speech.WordNetwork.Arc;

namespace LmAdapt.Speech;

/// <summary>
/// The cheapest alignment of any reading of one <see cref="WordNetwork"/> with any of another, as sclite finds it with its option -D.
/// An optional word that is left out counts as correct.
/// </summary>
/// <remarks>Costs are single floats because sclite's are, and its rounding decides some ties.</remarks>
internal sealed class NetworkAligner(WordNetwork said, WordNetwork heard, bool matchFragments, Job job)
{
    private const float OptionalCost = 2, NoWordCost = 0.001f;

    /// <summary>A larger table is filled only near the alignment of the two first readings.</summary>
    private const long LargestTable = 1 << 22;

    private readonly float[][] costs = new float[said.Count + 1][];
    private Corridor corridor = null!;

    /// <summary>Whether the word is broken off, as <c>fi-</c> and <c>-ing</c> are.</summary>
    public static bool IsFragment(string word) => word.Length > 1 && (word[0] == '-' || word[^1] == '-');

    public AlignmentStep[] Align()
    {
        bool isSmall = (long)said.Count * heard.Count <= LargestTable;
        corridor = isSmall ? Corridor.Whole(said.Count, heard.Count) : Corridor.Around(FirstReadingsPath(), said.Count, heard.Count);
        for (int row = 0; row <= said.Count; row++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            FillRow(row);
        }

        var steps = new List<AlignmentStep>();
        for (Cell at = Cheapest(said.Ends, heard.Ends).From; at != default;)
        {
            Cell from = BestMove(at).From;
            if (StepBetween(from, at) is { } step) steps.Add(step);
            at = from;
        }

        steps.Reverse();
        return [.. steps];
    }

    private static float GapCost(Arc arc)
    {
        if (arc.Word is null) return NoWordCost;
        return arc.IsOptional ? OptionalCost : Aligner.GapCost;
    }

    private static bool Completes(string fragment, string word) => fragment[0] == '-'
        ? word.EndsWith(fragment.Substring(1), StringComparison.Ordinal)
        : word.StartsWith(fragment.Substring(0, fragment.Length - 1), StringComparison.Ordinal);

    private IEnumerable<Cell> FirstReadingsPath()
    {
        string[] Words(WordNetwork side) => [.. side.FirstReading.Select(arc => side[arc].Word!)];
        Cell at = default;
        foreach (AlignmentStep step in AlignmentStep.Of(Aligner.Align(Words(said), Words(heard), job)))
        {
            if (step.Said != AlignmentStep.None) at = at with { Row = said.FirstReading[step.Said] };
            if (step.Heard != AlignmentStep.None) at = at with { Column = heard.FirstReading[step.Heard] };
            yield return at;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void FillRow(int row)
    {
        int first = corridor.First[row];
        costs[row] = new float[corridor.Width(row)];
        for (int column = row == 0 ? 1 : first; column <= corridor.Last[row]; column++)
        {
            costs[row][column - first] = BestMove(new(row, column)).Cost;
        }
    }

    [MethodImpl(Hot.Loop)]
    private Move BestMove(Cell to)
    {
        Arc spoken = said[to.Row];
        Arc recognised = heard[to.Column];
        Move insertion = Cheapest([to.Row], recognised.Before).Plus(GapCost(recognised));
        Move deletion = Cheapest(spoken.Before, [to.Column]).Plus(GapCost(spoken));
        Move gap = deletion.Cost < insertion.Cost ? deletion : insertion;
        if (spoken.Word is null || recognised.Word is null) return gap;
        Move diagonal = Cheapest(spoken.Before, recognised.Before).Plus(Match(spoken.Word, recognised.Word) ? 0 : Aligner.SubstitutionCost);
        return diagonal.Cost <= gap.Cost ? diagonal : gap;
    }

    /// <summary>The first of the cheapest cells in these rows and columns.</summary>
    [MethodImpl(Hot.Loop)]
    private Move Cheapest(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        var best = new Move(default, float.PositiveInfinity);
        foreach (int row in rows)
        {
            foreach (int column in columns)
            {
                int at = column - corridor.First[row];
                if (at >= 0 && at < costs[row].Length && costs[row][at] < best.Cost) best = new(new(row, column), costs[row][at]);
            }
        }

        return best;
    }

    private bool Match(string spoken, string recognised)
    {
        if (matchFragments && IsFragment(spoken)) return Completes(spoken, recognised);
        return matchFragments && IsFragment(recognised) ? Completes(recognised, spoken) : spoken == recognised;
    }

    private AlignmentStep? StepBetween(Cell from, Cell to)
    {
        Arc spoken = said[to.Row];
        Arc recognised = heard[to.Column];
        if (from.Row == to.Row)
        {
            Edit edit = recognised.IsOptional ? Edit.Correct : Edit.Insertion;
            return recognised.Word is null ? null : new(edit, AlignmentStep.None, recognised.Token);
        }

        if (from.Column == to.Column)
        {
            Edit edit = spoken.IsOptional ? Edit.Correct : Edit.Deletion;
            return spoken.Word is null ? null : new(edit, spoken.Token, AlignmentStep.None);
        }

        return new(Match(spoken.Word!, recognised.Word!) ? Edit.Correct : Edit.Substitution, spoken.Token, recognised.Token);
    }

    private readonly record struct Move(Cell From, float Cost)
    {
        // The cast makes every runtime round the sum to single precision.
        public Move Plus(float cost) => new(From, (float)(Cost + cost));
    }
}
