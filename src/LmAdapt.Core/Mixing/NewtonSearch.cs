namespace LmAdapt.Adaptation;

/// <summary>
/// Finds the maximum of a smooth function of a few numbers that have bounds, by Newton's method on finite differences.
/// A step that does not gain is damped until it does, as Levenberg's is.
/// </summary>
internal sealed class NewtonSearch(Func<double[], double> function, double least, double most)
{
    private const int MostRounds = 60;
    private const double Probe = 1e-3;
    private const double LeastGain = 1e-9;
    private const double FirstDamping = 1e-6;
    private const double MostDamping = 1e6;

    public double[] Maximize(double[] start, Job job)
    {
        double[] point = start;
        double value = function(point);
        for (int round = 0; round < MostRounds; round++)
        {
            job.Progress("Tuning weights");
            double[]? better = Improve(point, value, job);
            if (better is null) break;
            double gain = function(better) - value;
            point = better;
            value += gain;
            if (gain < LeastGain) break;
        }

        return point;
    }

    // Solves A·x = b by Gaussian elimination. Gives null unless A is positive definite, which a step uphill needs.
    private static double[]? Solve(double[][] a, double[] b)
    {
        for (int pivot = 0; pivot < b.Length; pivot++)
        {
            if (!(a[pivot][pivot] > 0)) return null;
            for (int row = 0; row < b.Length; row++)
            {
                if (row == pivot) continue;
                double factor = a[row][pivot] / a[pivot][pivot];
                for (int column = pivot; column < b.Length; column++) a[row][column] -= factor * a[pivot][column];
                b[row] -= factor * b[pivot];
            }
        }

        return [.. b.Select((value, row) => value / a[row][row])];
    }

    private double[]? Improve(double[] point, double value, Job job)
    {
        double[] above = [.. point.Select((_, i) => Shifted(point, Probe, i))];
        double[] below = [.. point.Select((_, i) => Shifted(point, -Probe, i))];
        double[] slope = [.. point.Select((_, i) => (above[i] - below[i]) / (2 * Probe))];

        // A number that presses against its bound stays there.
        int[] free = [.. Enumerable.Range(0, point.Length).Where(i => slope[i] > 0 ? point[i] < most : point[i] > least)];
        double[][] curvature = [.. free.Select(_ => new double[free.Length])];
        for (int row = 0; row < free.Length; row++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            int i = free[row];
            curvature[row][row] = ((2 * value) - above[i] - below[i]) / (Probe * Probe);
            for (int column = 0; column < row; column++)
            {
                int j = free[column];
                double mixed = (above[i] + above[j] - value - Shifted(point, Probe, i, j)) / (Probe * Probe);
                curvature[row][column] = mixed;
                curvature[column][row] = mixed;
            }
        }

        for (double damping = FirstDamping; damping < MostDamping; damping *= 10)
        {
            double[][] damped = [.. curvature.Select(row => row.ToArray())];
            for (int row = 0; row < free.Length; row++) damped[row][row] += damping;
            double[]? step = Solve(damped, [.. free.Select(i => slope[i])]);
            if (step is null) continue;
            double[] candidate = [.. point];
            for (int row = 0; row < free.Length; row++) candidate[free[row]] = Math.Max(least, Math.Min(most, point[free[row]] + step[row]));
            if (function(candidate) > value) return candidate;
        }

        return null;
    }

    private double Shifted(double[] point, double shift, params int[] indexes)
    {
        double[] moved = [.. point];
        foreach (int index in indexes) moved[index] += shift;
        return function(moved);
    }
}
