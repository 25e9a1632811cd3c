namespace LmAdapt.Selection;

/// <summary>The candidates that were taken, and the score of each of them.</summary>
internal sealed record Choice(int[] Taken, double[] Scores)
{
    /// <param name="scores">One for each candidate of the pool.</param>
    public static Choice Of(int[] taken, NativeArray<double> scores) => new(taken, Array.ConvertAll(taken, candidate => scores[candidate]));
}
