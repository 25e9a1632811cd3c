using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Cuts a corpus into parts that share no sentence.</summary>
internal static class CorpusSplit
{
    /// <summary>Shares of the words; if they sum to less than 1, a last part takes the rest. Each part keeps the corpus's order.</summary>
    /// <param name="seed">What to shuffle the units with; null for consecutive parts.</param>
    public static Corpus[] Split(Corpus corpus, IReadOnlyList<double> fractions, SelectionUnit unit, int? seed, Job job)
    {
        double sum = fractions.Sum();
        if (sum > 1 + 1e-9 || fractions.Any(fraction => !(fraction > 0)))
        {
            throw new LmAdaptException("InvalidFraction", "Each fraction must be above 0, and together they may not pass 1.");
        }

        double[] shares = sum < 1 - 1e-9 ? [.. fractions, 1 - sum] : [.. fractions];
        var units = new TextCandidates(corpus.Read(job), unit);
        if (units.Count < shares.Length)
        {
            throw new LmAdaptException("TooFewUnits", $"{corpus.Name} cannot give {shares.Length} parts, as it has only {units.Count} of the unit {unit}. Ask for fewer parts or a smaller -Unit.");
        }

        int[] order = seed is null ? Ranking.Identity(units.Count) : Ranking.Shuffled(units.Count, new(seed.Value));
        var parts = new Corpus[shares.Length];
        double goal = 0, words = 0;
        for (int k = 0, at = 0; k < parts.Length; k++)
        {
            job.Progress("Splitting", (double)k / parts.Length);
            goal += shares[k] * units.TotalWords;
            int first = at, later = parts.Length - 1 - k;
            // A unit joins the part in which its middle falls, but no part stays empty.
            while (at < order.Length - later && (at == first || later == 0 || words + (units.Words(order[at]) / 2) <= goal)) words += units.Words(order[at++]);
            parts[k] = new(FormattableString.Invariant($"{corpus.Name}, part {k + 1} of {parts.Length}"), units.View(new ArraySegment<int>(order, first, at - first)));
        }

        return parts;
    }
}
