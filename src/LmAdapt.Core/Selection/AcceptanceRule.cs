namespace LmAdapt.Selection;

/// <summary>
/// Decides on scores one at a time. The paper takes whatever scores above 0; <see cref="Steer"/> moves that margin, as a
/// stochastic approximation of a quantile, until a wanted share of the words passes it.
/// </summary>
/// <param name="chance">Given, a score above the margin passes with a probability in proportion to its excess.</param>
internal sealed class AcceptanceRule(SeededRandom? chance)
{
    private double excessSum;
    private long excessCount;

    public double Margin { get; set; }

    public bool Accepts(double score)
    {
        double excess = score - Margin;
        if (!(excess > 0)) return false;
        if (chance is null) return true;
        (excessSum, excessCount) = (excessSum + excess, excessCount + 1);
        // Twice the mean excess, or more, is certain.
        return chance.NextDouble() * 2 * excessSum / excessCount < excess;
    }

    /// <param name="size">The candidate's words over those of an average one.</param>
    /// <param name="candidates">How many there are to learn from: the more, the finer the steps.</param>
    public void Steer(bool accepted, double wantedShare, double size, long candidates) =>
        Margin += 2 / Math.Sqrt(candidates + 16) * Math.Min(size, 8) * ((accepted ? 1 : 0) - wantedShare);
}
