namespace LmAdapt.Speech;

/// <summary>
/// Finds the LM factor and insertion penalty with the fewest errors. Each trial is a whole search, so this walks downhill along one
/// weight at a time, with long steps and then short ones, in place of trying a grid.
/// </summary>
internal static class SearchTuner
{
    // A long step multiplies the factor by 10 to this power, or adds this much to the penalty.
    private const double FactorStep = 0.15;
    private const double PenaltyStep = 0.8;
    private const int MostTrials = 30;

    private static readonly double[] StepLengths = [1, 0.5];

    /// <summary>A weight that <paramref name="given"/> holds stays as it is.</summary>
    public static SearchOptions Tune(SearchOptions start, SearchChoices given, Func<SearchOptions, long> countErrors, Job job)
    {
        var tried = new Dictionary<SearchOptions, long> { [start] = countErrors(start) };
        SearchOptions best = start;
        foreach (double length in StepLengths)
        {
            while (tried.Count < MostTrials && Neighbours(best, given, length).FirstOrDefault(IsBetter) is { } better) best = better;
        }

        double penalty = best.InsertionPenalty;
        job.Detail($"An LM factor of {best.LmFactor} and an insertion penalty of {penalty} give the fewest errors, {tried[best]}.");
        return best;

        bool IsBetter(SearchOptions trial)
        {
            if (!tried.TryGetValue(trial, out long errors))
            {
                errors = countErrors(trial);
                tried.Add(trial, errors);
            }

            return errors < tried[best];
        }
    }

    // Rounded, so that the printed weights give the same words when they are typed in.
    private static IEnumerable<SearchOptions> Neighbours(SearchOptions centre, SearchChoices given, double length)
    {
        foreach (double step in new[] { length, -length })
        {
            double factor = Math.Round(centre.LmFactor * Log10.Power(step * FactorStep), 2);
            double penalty = Math.Round(centre.InsertionPenalty + (step * PenaltyStep), 2);
            if (given.LmFactor is null) yield return centre with { LmFactor = factor };
            if (given.InsertionPenalty is null) yield return centre with { InsertionPenalty = penalty };
        }
    }
}
