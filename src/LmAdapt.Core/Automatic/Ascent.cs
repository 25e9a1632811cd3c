namespace LmAdapt.Adaptation;

/// <summary>Climbs a smooth function of a few dozen numbers, by BFGS in its two-loop form with a backtracking step.</summary>
internal static class Ascent
{
    private const int LeastSteps = 6;
    private const int MostSteps = 60;
    private const int MostRetreats = 10;

    /// <summary>Starts at the origin.</summary>
    /// <param name="function">Adds its gradient to its second argument. Its values should be of the order of 1.</param>
    public static double[] Maximize(int size, Func<double[], double[], double> function, double tolerance)
    {
        Position current = Evaluate(new double[size], function);
        var memory = new List<Move>();
        for (int steps = 1; steps <= MostSteps; steps++)
        {
            Position? next = SearchLine(current, Direction(current.Gradient, memory), function);
            if (next is null) break;
            var move = new Move(Add(next.Point, current.Point, -1), Add(current.Gradient, next.Gradient, -1));
            if (move.Curvature > 0) memory.Add(move);
            double gain = next.Value - current.Value;
            current = next;
            if (steps >= LeastSteps && gain < tolerance) break;
        }

        return current.Point;
    }

    private static Position Evaluate(double[] point, Func<double[], double[], double> function)
    {
        var gradient = new double[point.Length];
        return new(point, function(point, gradient), gradient);
    }

    /// <summary>Halves the step until it leads upward; null if it never does.</summary>
    private static Position? SearchLine(Position from, double[] direction, Func<double[], double[], double> function)
    {
        for (int retreats = 0; retreats < MostRetreats; retreats++)
        {
            Position next = Evaluate(Add(from.Point, direction, 1.0 / (1 << retreats)), function);
            if (next.Value > from.Value) return next;
        }

        return null;
    }

    // Nocedal and Wright, Numerical Optimization, algorithm 7.4.
    private static double[] Direction(double[] gradient, List<Move> memory)
    {
        if (memory.Count == 0) return gradient;
        var shares = new double[memory.Count];
        for (int i = memory.Count - 1; i >= 0; i--)
        {
            shares[i] = Dot(memory[i].Step, gradient) / memory[i].Curvature;
            gradient = Add(gradient, memory[i].Change, -shares[i]);
        }

        Move last = memory[^1];
        double scale = last.Curvature / Dot(last.Change, last.Change);
        double[] direction = Array.ConvertAll(gradient, value => scale * value);
        for (int i = 0; i < memory.Count; i++)
        {
            double correction = Dot(memory[i].Change, direction) / memory[i].Curvature;
            direction = Add(direction, memory[i].Step, shares[i] - correction);
        }

        return direction;
    }

    private static double[] Add(double[] a, double[] b, double factor) => [.. a.Select((value, i) => value + (factor * b[i]))];

    private static double Dot(double[] a, double[] b) => a.Select((value, i) => value * b[i]).Sum();

    private sealed record Position(double[] Point, double Value, double[] Gradient);

    /// <summary>A step that was taken, and by how much the gradient fell over it.</summary>
    private sealed record Move(double[] Step, double[] Change)
    {
        public double Curvature { get; } = Dot(Step, Change);
    }
}
