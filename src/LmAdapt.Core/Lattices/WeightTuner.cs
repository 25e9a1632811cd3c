using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Finds the LM factor and insertion penalty with the fewest word errors, on a coarse grid and then on a fine one.</summary>
internal sealed class WeightTuner
{
    private const int Reach = 3;
    private const int Side = (2 * Reach) + 1;
    private const int MostMoves = 8;

    // A step multiplies the factor by 10 to this power, or adds this many factors to the penalty.
    private const double FactorStep = 0.15;
    private const double PenaltyStep = 0.75;
    private const double FineStep = 1.0 / 3;

    private readonly Rescorer rescorer;
    private readonly RescoringOptions options;
    private readonly LatticeReference[] references;

    // The grid's points, in steps from its centre. Nearest first, so that a tie keeps the centre.
    private readonly (int Across, int Up)[] offsets;

    private WeightTuner(Rescorer rescorer, Transcript reference, RescoringOptions options)
    {
        this.rescorer = rescorer;
        this.options = options;
        references = [.. rescorer.Lattices.Select(lattice => new LatticeReference(reference, lattice))];
        offsets = [.. Enumerable.Range(0, Side * Side)
            .Select(cell => (Across: (cell / Side) - Reach, Up: (cell % Side) - Reach))
            .Where(at => (at.Across == 0 || options.LmFactor is null) && (at.Up == 0 || options.InsertionPenalty is null))
            .OrderBy(at => (at.Across * at.Across) + (at.Up * at.Up))];
    }

    /// <summary>A weight that <paramref name="options"/> gives stays as it is.</summary>
    public static (PathWeights Weights, long Errors) Tune(Rescorer rescorer, Transcript reference, RescoringOptions options, Job job)
    {
        var tuner = new WeightTuner(rescorer, reference.AsReference(), options);
        PathWeights centre = options.For(rescorer.Lattices[0]);
        for (int move = 0; move < MostMoves; move++)
        {
            GridPoint coarse = tuner.Search(centre, step: 1);
            centre = coarse.Weights;
            if (!coarse.IsOnEdge) break;
        }

        (PathWeights best, long errors, _) = tuner.Search(centre, FineStep);
        job.Detail($"An LM factor of {best.LmFactor} and an insertion penalty of {best.InsertionPenalty} give the fewest errors, {errors}.");
        return (best, errors);
    }

    // Rounded, so that the printed weights give the same paths when they are typed in.
    private static PathWeights Move(PathWeights centre, double across, double up) => new(
        across == 0 ? centre.LmFactor : Math.Max(0.001, Math.Round(centre.LmFactor * Log10.Power(across * FactorStep), 3)),
        up == 0 ? centre.InsertionPenalty : Math.Round(centre.InsertionPenalty + (up * PenaltyStep * centre.LmFactor), 3));

    private GridPoint Search(PathWeights centre, double step)
    {
        PathWeights[] grid = [.. offsets.Select(at => Move(centre, at.Across * step, at.Up * step))];
        long[] errors = CountErrors(centre, grid);
        int best = Array.IndexOf(errors, errors.Min());
        bool isOnEdge = Math.Abs(offsets[best].Across) == Reach || Math.Abs(offsets[best].Up) == Reach;
        return new(grid[best], errors[best], isOnEdge);
    }

    private long[] CountErrors(PathWeights centre, PathWeights[] grid)
    {
        var totals = new long[grid.Length];
        rescorer.Visit(options.With(centre), "Tuning the LM factor and insertion penalty", (index, expanded, _) =>
        {
            // Most points share their best path, which is then aligned only once.
            var seen = new List<(int[] Path, long Errors)>();
            for (int point = 0; point < grid.Length; point++)
            {
                int[] path = expanded.BestPath(grid[point]).Links;
                int known = seen.FindIndex(entry => entry.Path.AsSpan().SequenceEqual(path));
                long errors = known < 0 ? references[index].Errors(path) : seen[known].Errors;
                if (known < 0) seen.Add((path, errors));
                Interlocked.Add(ref totals[point], errors);
            }
        });
        return totals;
    }

    private readonly record struct GridPoint(PathWeights Weights, long Errors, bool IsOnEdge);
}
