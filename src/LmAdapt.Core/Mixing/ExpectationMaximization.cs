using System.Runtime.CompilerServices;

namespace LmAdapt.Adaptation;

/// <summary>Finds the mixture weights that make some events likeliest.</summary>
internal static class ExpectationMaximization
{
    private const int MostRounds = 2000;
    private const double Tolerance = 1e-7, LeastWeight = 1e-9;

    /// <param name="probabilities">For each component, its probability of every event.</param>
    /// <param name="events">The events to fit.</param>
    /// <param name="prior">Weights that count as one more event, so that a few events cannot drive a weight to 0.</param>
    [MethodImpl(Hot.Loop)]
    public static double[] Weights(double[][] probabilities, ReadOnlySpan<int> events, Job job, double[]? prior = null)
    {
        int count = probabilities.Length;
        double[] weights = prior is null ? [.. Enumerable.Repeat(1.0 / count, count)] : [.. prior], shares = new double[count];
        for (int round = 0; round < MostRounds; round++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < count; k++) shares[k] = prior?[k] ?? 0;
            foreach (int at in events)
            {
                double sum = 0;
                for (int k = 0; k < count; k++) sum += weights[k] * probabilities[k][at];
                if (sum == 0) continue;
                double scale = 1 / sum;
                for (int k = 0; k < count; k++) shares[k] += weights[k] * probabilities[k][at] * scale;
            }

            // A weight of exactly 0 would leave the words that only its component knows without any probability.
            double total = 0, change = 0;
            for (int k = 0; k < count; k++) total += shares[k] += LeastWeight;
            for (int k = 0; k < count; k++) (change, weights[k]) = (change + Math.Abs((shares[k] / total) - weights[k]), shares[k] / total);
            if (change < Tolerance) break;
        }

        return weights;
    }
}
