using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Chooses how much to select, by the held-out perplexity of each selection's trigram mixed with the in-domain trigram.</summary>
internal static class AmountSearch
{
    public const double DefaultFraction = 0.1;

    private static readonly double[] Fractions = [0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7];

    /// <summary>The given fraction, or with held-out text the best of a ladder of fractions up to it.</summary>
    public static (Choice Choice, SelectionPoint[] Curve) ByFraction(
        Candidates pool, SentenceList inDomain, Corpus? heldOut, double? fraction, Func<double, Choice> take, Job job)
    {
        if (heldOut is null) return (take(fraction ?? DefaultFraction), []);
        double most = fraction ?? 1;
        // The curve of a few thousand words is too noisy to stop on, and cheap to finish.
        int patience = pool.TotalWords < 1e6 ? int.MaxValue : 2;
        (Choice? best, SelectionPoint[] curve) = Best(pool, inDomain, heldOut, Fractions.Where(step => step < most).Concat([most]).Select(take), patience, job);
        return (best!, curve);
    }

    /// <summary>The best of growing selections, or null if there is none. It stops after <paramref name="patience"/> in a row that bring nothing.</summary>
    public static (Choice? Choice, SelectionPoint[] Curve) Best(
        Candidates pool, SentenceList inDomain, Corpus heldOut, IEnumerable<Choice> growing, int patience, Job job)
    {
        Job quiet = job.Quiet();
        BackoffModel own = Estimator.Estimate(inDomain, new(), quiet);
        var curve = new List<SelectionPoint>();
        (Choice? best, int bestAt) = (null, 0);
        foreach (Choice choice in growing)
        {
            BackoffModel model = pool.Estimate(choice.Taken, own.Vocabulary, quiet);
            double words = pool.Words(choice.Taken);
            double perplexity = Perplexity.Measure(Interpolation.Tune([own, model], heldOut, false, quiet), heldOut, null, quiet).Perplexity;
            job.Detail($"{words / pool.TotalWords:P1} of the pool: held-out perplexity {perplexity:F2}.");
            curve.Add(new(words / pool.TotalWords, (long)words, perplexity, model.NGramCount.Sum(), false));
            if (best is null || perplexity < curve[bestAt].Perplexity) (best, bestAt) = (choice, curve.Count - 1);
            if (curve.Count - 1 - bestAt >= patience) break;
        }

        return (best, [.. curve.Select((point, at) => point with { Chosen = at == bestAt })]);
    }
}
