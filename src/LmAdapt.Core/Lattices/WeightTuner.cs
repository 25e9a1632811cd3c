using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Finds the LM factor and insertion penalty with the fewest word errors, on a coarse grid and then on a fine one.</summary>
internal static class WeightTuner
{
    private const int Reach = 3, Side = (2 * Reach) + 1, MostMoves = 8;

    // A step multiplies the factor by 10 to this power, or adds this many factors to the penalty.
    private const double FactorStep = 0.15, PenaltyStep = 0.75, Refinement = 3;

    /// <summary>A weight that <paramref name="options"/> gives stays as it is.</summary>
    public static (PathWeights Weights, long Errors) Tune(Rescorer rescorer, Transcript reference, RescoringOptions options, Job job)
    {
        LatticeReference[] references = [.. rescorer.Lattices.Select(lattice => new LatticeReference(reference, lattice))];
        PathWeights centre = options.For(rescorer.Lattices[0]);
        for (int move = 0; move < MostMoves; move++)
        {
            (centre, _, bool isInside) = Search(1);
            if (isInside) break;
        }

        (centre, long errors, _) = Search(1 / Refinement);
        job.Detail($"An LM factor of {centre.LmFactor} and an insertion penalty of {centre.InsertionPenalty} give the fewest errors, {errors}.");
        return (centre, errors);

        (PathWeights, long, bool) Search(double step)
        {
            // Nearest first, so that a tie keeps the centre.
            (int X, int Y)[] offsets = [.. Enumerable.Range(0, Side * Side).Select(cell => (X: (cell / Side) - Reach, Y: (cell % Side) - Reach))
                .Where(at => (at.X == 0 || options.LmFactor is null) && (at.Y == 0 || options.InsertionPenalty is null))
                .OrderBy(at => (at.X * at.X) + (at.Y * at.Y))];
            PathWeights[] grid = [.. offsets.Select(at => Move(centre, at.X * step, at.Y * step))];
            long[] counts = CountErrors(rescorer, references, options.With(centre), grid);
            int best = Array.IndexOf(counts, counts.Min());
            return (grid[best], counts[best], Math.Max(Math.Abs(offsets[best].X), Math.Abs(offsets[best].Y)) < Reach);
        }
    }

    // Rounded, so that the printed weights give the same paths when they are typed in.
    private static PathWeights Move(PathWeights centre, double across, double up) => new(
        across == 0 ? centre.LmFactor : Math.Max(0.001, Math.Round(centre.LmFactor * Log10.Power(across * FactorStep), 3)),
        up == 0 ? centre.InsertionPenalty : Math.Round(centre.InsertionPenalty + (up * PenaltyStep * centre.LmFactor), 3));

    private static long[] CountErrors(Rescorer rescorer, LatticeReference[] references, RescoringOptions options, PathWeights[] grid)
    {
        var totals = new long[grid.Length];
        rescorer.Visit(options, "Tuning the LM factor and insertion penalty", (index, expanded, _) =>
        {
            var seen = new List<(int[] Path, long Errors)>();
            for (int point = 0; point < grid.Length; point++)
            {
                int[] path = expanded.BestPath(grid[point]).Links;
                int known = seen.FindIndex(entry => entry.Path.AsSpan().SequenceEqual(path));
                if (known < 0) seen.Add((path, references[index].Errors(path)));
                Interlocked.Add(ref totals[point], seen[known < 0 ? seen.Count - 1 : known].Errors);
            }
        });
        return totals;
    }
}
