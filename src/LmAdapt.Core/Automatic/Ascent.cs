namespace LmAdapt.Adaptation;

/// <summary>Climbs a smooth function of a few dozen numbers, by BFGS in its two-loop form with a backtracking step.</summary>
internal static class Ascent
{
    private const int MostSteps = 60, MostRetreats = 10;

    /// <summary>Starts at the origin. <paramref name="function"/> adds its gradient to its second argument, and should be of the order of 1.</summary>
    public static double[] Maximize(int size, Func<double[], double[], double> function, double tolerance)
    {
        double[] point = new double[size], gradient = new double[size];
        double value = function(point, gradient);
        var memory = new List<(double[] Step, double[] Change)>();
        for (int steps = 0, retreats = 0; steps < MostSteps && retreats < MostRetreats;)
        {
            double[] step = Add(new double[size], Direction(gradient, memory), 1.0 / (1 << retreats)), next = Add(point, step, 1), slope = new double[size];
            double gain = function(next, slope) - value;
            retreats = gain > 0 ? 0 : retreats + 1;
            if (retreats > 0) continue;
            double[] change = Add(gradient, slope, -1);
            if (Dot(step, change) > 0) memory.Add((step, change));
            (point, gradient, value) = (next, slope, value + gain);
            if (++steps > 5 && gain < tolerance) break;
        }

        return point;
    }

    private static double[] Direction(double[] gradient, List<(double[] Step, double[] Change)> memory)
    {
        if (memory.Count == 0) return gradient;
        var shares = new double[memory.Count];
        for (int i = memory.Count - 1; i >= 0; i--)
        {
            shares[i] = Dot(memory[i].Step, gradient) / Dot(memory[i].Step, memory[i].Change);
            gradient = Add(gradient, memory[i].Change, -shares[i]);
        }

        double[] direction = Add(new double[gradient.Length], gradient, Dot(memory[^1].Step, memory[^1].Change) / Dot(memory[^1].Change, memory[^1].Change));
        for (int i = 0; i < memory.Count; i++)
        {
            direction = Add(direction, memory[i].Step, shares[i] - (Dot(memory[i].Change, direction) / Dot(memory[i].Step, memory[i].Change)));
        }

        return direction;
    }

    private static double[] Add(double[] a, double[] b, double factor) => [.. a.Select((value, i) => value + (factor * b[i]))];

    private static double Dot(double[] a, double[] b) => a.Select((value, i) => value * b[i]).Sum();
}
