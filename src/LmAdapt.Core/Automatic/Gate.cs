using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Adaptation;

/// <summary>
/// Mixture weights that follow how well each component knows the history: λ_k(h) ∝ 10^(θ_k·f_k(h)). The features are a constant
/// and, for each suffix of h that the component continues: 1, its log back-off weight, and the log of its number of continuations.
/// </summary>
internal sealed class Gate(double[] parameters)
{
    /// <summary>The features of one component. Suffixes of two words and more share theirs.</summary>
    public const int Width = 7;

    // Where the three features of a one-word suffix start, and those of the longer ones. The constant is at 0.
    private const int ShortSuffixAt = 1;
    private const int LongSuffixAt = 4;

    // Gaussian priors, in tokens: a short text leaves the slopes near 0, which is a plain linear mixture.
    private const double ConstantPrior = 1;
    private const double SlopePrior = 6;

    private const double Tolerance = 1e-6;

    /// <summary>The gate under which the held-out tokens are likeliest.</summary>
    public static Gate Fit(IReadOnlyList<Observation> tokens, bool byHistory, Job job)
    {
        return new(Ascent.Maximize(tokens[0].Probabilities.Length * Width, Objective, Tolerance));

        double Objective(double[] point, double[] gradient)
        {
            job.Progress("Tuning the weights");
            double sum = new Gate(point).Likelihood(tokens, gradient);
            for (int i = 0; i < point.Length; i++)
            {
                double prior = IsConstant(i) ? ConstantPrior : SlopePrior;
                bool isFree = byHistory || IsConstant(i);
                sum -= prior * point[i] * point[i] / 2;
                gradient[i] = isFree ? (gradient[i] - (prior * point[i])) / tokens.Count : 0;
            }

            return sum / tokens.Count;
        }
    }

    /// <summary>Adds the features of all suffixes of a history.</summary>
    public static void AddFeatures(RescaledModel model, ReadOnlySpan<int> history, Span<double> features)
    {
        for (int length = 1; length < model.Order && length <= history.Length; length++)
        {
            long node = model.Trie.Find(history.Slice(history.Length - length));
            long continuations = node == NGramTrie.None ? 0 : model.Trie.Children(node).Count;
            if (continuations == 0) continue;
            int at = FeaturesAt(length);
            features[at]++;
            features[at + 1] += Bounded(model.Log10Backoff(node));
            features[at + 2] += Log10.Of(continuations);
        }
    }

    /// <summary>The same gate with each component's odds multiplied by its factor.</summary>
    public Gate Scale(double[] factors) =>
        new([.. parameters.Select((value, i) => IsConstant(i) ? value + Log10.Of(factors[i / Width]) : value)]);

    public double Constant(int component) => parameters[component * Width];

    /// <summary>θ_k·f without the constant.</summary>
    [MethodImpl(Hot.Inline)]
    public double Slope(int component, ReadOnlySpan<double> features)
    {
        double sum = 0;
        for (int i = 1; i < Width; i++) sum += parameters[(component * Width) + i] * features[i];
        return sum;
    }

    /// <summary>The part of that which one stored history of that length brings, its shorter suffixes aside.</summary>
    [MethodImpl(Hot.Inline)]
    public double Slope(int component, int length, long continuations, double log10Backoff)
    {
        if (continuations == 0) return 0;
        int at = (component * Width) + FeaturesAt(length);
        return parameters[at] + (parameters[at + 1] * Bounded(log10Backoff)) + (parameters[at + 2] * Log10.Of(continuations));
    }

    /// <summary>The token's mixed probability, and in <paramref name="weights"/> those of its history.</summary>
    [MethodImpl(Hot.Loop)]
    public double Mix(Observation token, Span<double> weights)
    {
        double total = 0;
        for (int component = 0; component < weights.Length; component++)
        {
            ReadOnlySpan<double> features = token.Features.AsSpan(component * Width, Width);
            weights[component] = Log10.Power(Constant(component) + Slope(component, features));
            total += weights[component];
        }

        double probability = 0;
        for (int component = 0; component < weights.Length; component++)
        {
            weights[component] /= total;
            probability += weights[component] * token.Probabilities[component];
        }

        return probability;
    }

    private static bool IsConstant(int parameter) => parameter % Width == 0;

    private static int FeaturesAt(int length) => length == 1 ? ShortSuffixAt : LongSuffixAt;

    [MethodImpl(Hot.Inline)]
    private static double Bounded(double log10Backoff) => Math.Clamp(log10Backoff, -3.0, 1.0);

    // The gradient is the features times each component's share of the word less its weight.
    [MethodImpl(Hot.Loop)]
    private double Likelihood(IReadOnlyList<Observation> tokens, double[] gradient)
    {
        var weights = new double[parameters.Length / Width];
        double sum = 0;
        foreach (Observation token in tokens)
        {
            double probability = Mix(token, weights);
            sum += Log10.Of(probability);
            for (int component = 0; component < weights.Length; component++)
            {
                double pull = weights[component] * ((token.Probabilities[component] / probability) - 1);
                int first = component * Width;
                gradient[first] += pull;
                for (int i = first + 1; i < first + Width; i++) gradient[i] += pull * token.Features[i];
            }
        }

        return sum;
    }
}
