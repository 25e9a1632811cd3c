using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Adaptation;

/// <summary>
/// A weighted sum whose weights after a history are λ_k·e_k(h), normalised. A method supplies the evidence e_k(h) that
/// speaks for each component.
/// </summary>
internal sealed class EvidenceMerge(MergeComponent[] components, NGramTrie union, EvidenceMerge.Log10Evidence evidenceOf)
{
    // Tuned weights stay within this many powers of ten of the first component's.
    private const double MostLog10Ratio = 6;

    // Evidence counts as at least this share of the strongest, so that no word that one component knows becomes impossible.
    private const double LeastEvidence = 1e-12;

    // As in the solver of back-off weights, less mass than this is rounding noise.
    private const double LeastMass = 1e-7;

    public delegate double Log10Evidence(int component, ReadOnlySpan<int> history);

    public BackoffModel Merge(MergeMethod method, MergeRequest request, Job job)
    {
        double[] priors = request.TuneOn is null
            ? Interpolation.CheckedWeights(request.Weights, components.Length)
            : Tune(HeldOutEvents.Of(request.TuneOn, union, job), job);
        string name = MergeComponent.Describe(method, components, priors);
        LanguageModel[] models = [.. components.Select(component => component.Model)];
        return WeightedSumRule.Merge(name, union, models, WeightOf, dependsOnHistory: true, job);

        double WeightOf(int component, ReadOnlySpan<int> history)
        {
            Span<double> evidence = stackalloc double[components.Length];
            Weigh(history, evidence);
            return priors[component] * evidence[component] / Dot(priors, evidence);
        }
    }

    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int k = 0; k < first.Length; k++) sum += first[k] * second[k];
        return sum;
    }

    private static double[] PriorsOf(double[] log10Ratios)
    {
        double[] ratios = [1, .. log10Ratios.Select(Log10.Power)];
        double sum = ratios.Sum();
        return [.. ratios.Select(ratio => ratio / sum)];
    }

    // Each component's evidence, as a share of the strongest.
    private void Weigh(ReadOnlySpan<int> history, Span<double> evidence)
    {
        double strongest = double.NegativeInfinity;
        for (int k = 0; k < evidence.Length; k++)
        {
            evidence[k] = evidenceOf(k, history);
            strongest = Math.Max(strongest, evidence[k]);
        }

        foreach (ref double share in evidence) share = Math.Max(LeastEvidence, Log10.Power(share - strongest));
    }

    private double[] Tune(HeldOutEvent[] events, Job job)
    {
        List<Factor> factors = Factorize(events, job);
        double tokens = events.Sum(each => (double)each.Count);
        var search = new NewtonSearch(Likelihood, -MostLog10Ratio, MostLog10Ratio);
        return PriorsOf(search.Maximize(new double[components.Length - 1], job));

        double Likelihood(double[] log10Ratios)
        {
            double[] priors = PriorsOf(log10Ratios);
            return factors.Sum(factor => factor.Power * Log10.Of(Dot(priors, factor.WeightedMass) / Dot(priors, factor.Evidence))) / tokens;
        }
    }

    // The merged model gives a word its stored n-gram's probability, times (1 − Σ p(·|h)) / (1 − Σ p(·|h')) for each history h
    // that it backs off from. Each of the three is a mixture, so the weights are fitted to the very model that is written.
    private List<Factor> Factorize(HeldOutEvent[] events, Job job)
    {
        IntegerArray suffixes = union.Suffixes(job);
        var factors = new List<Factor>();
        var backedOff = new SortedDictionary<long, int>();
        foreach (HeldOutEvent each in events)
        {
            long history = each.History;
            for (; union.FindChild(history, each.Word) == NGramTrie.None; history = suffixes[history])
            {
                backedOff.TryGetValue(history, out int count);
                backedOff[history] = count + each.Count;
            }

            int[] words = union.NGram(history);
            factors.Add(FactorOf(words, each.Count, component => component.Probability(words, each.Word)));
        }

        foreach (KeyValuePair<long, int> pair in backedOff)
        {
            job.Progress("Tuning weights");
            int[] words = union.NGram(pair.Key);
            int[] shorter = union.NGram(suffixes[pair.Key]);
            if (union.FirstChild(pair.Key) == union.EndChild(pair.Key)) continue;
            factors.Add(FactorOf(words, pair.Value, component => LeftOver(component, words, pair.Key)));
            factors.Add(FactorOf(shorter, -pair.Value, component => LeftOver(component, shorter, pair.Key)));
        }

        return factors;
    }

    // A component's mass, after some words, for all but the words that the union stores after a history.
    private double LeftOver(MergeComponent component, int[] words, long history)
    {
        double left = 1;
        for (long node = union.FirstChild(history); node < union.EndChild(history); node++) left -= component.Probability(words, union.Word(node));
        return Math.Max(left, LeastMass);
    }

    private Factor FactorOf(int[] history, int power, Func<MergeComponent, double> massOf)
    {
        var evidence = new double[components.Length];
        Weigh(history, evidence);
        return new(evidence, [.. components.Select((component, k) => evidence[k] * massOf(component))], power);
    }

    /// <summary>A mixture of the components' masses, and how often it multiplies the text's probability.</summary>
    private sealed record Factor(double[] Evidence, double[] WeightedMass, int Power);
}
