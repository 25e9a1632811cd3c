using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

public enum MdeNormalization
{
    /// <summary>Divides by the sum over the whole vocabulary.</summary>
    Exact,

    /// <summary>Keeps the total probability of each history's stored words, as the paper's equation 12 does.</summary>
    Accelerated,
}

public sealed record MdeOptions
{
    public static MdeOptions Default { get; } = new();

    /// <summary>How far to move toward the text's word frequencies, from 0 to 1.</summary>
    public double Beta { get; init; } = 0.5;

    public MdeNormalization Normalization { get; init; }

    /// <summary>The most steps of iterative scaling. One is the paper's fast form; many meet the text's marginals, whatever β.</summary>
    public int Iterations { get; init; } = 1;

    /// <summary>Whether the text's sentence ends can be trusted. A recogniser's often can't.</summary>
    public bool AdaptSentenceEnd { get; init; }
}

/// <summary>Dynamic marginals (Kneser, Peters and Klakow): p_a(w|h) = α(w)·p_b(w|h)/z(h), with α(w) = (p_a(w)/p_b(w))^β.</summary>
public static class Mde
{
    private const double Discount = 0.5;

    public static BackoffModel Adapt(LanguageModel model, Corpus text, MdeOptions options, Job job)
    {
        if (options is { Iterations: > 1, Normalization: not MdeNormalization.Exact })
        {
            throw new LmAdaptException("ConflictingOptions", "Iterative scaling fits the exactly normalised model. Leave out -Normalization or -Iteration.");
        }

        var background = BackoffModel.Prepare(model, job);
        double[] counts = Counts(background.Vocabulary, text, job);
        double[] marginal = background.Marginal(job);
        double[] target = TargetMarginal(counts, marginal, options);
        double[] factors = Factors(target, marginal, options.Beta);
        IterativeScaling.Refine(background, target, factors, options.Beta, options.Iterations - 1, job);
        return Apply(background, factors, options.Normalization, job).Named($"MDE of {background.Name} for {text.Name}");
    }

    /// <summary>The options with the β, in steps of 0.05, that gives <paramref name="heldOut"/> its lowest perplexity.</summary>
    internal static MdeOptions Tune(LanguageModel model, Corpus text, Corpus heldOut, MdeOptions options, Job job)
    {
        const int Steps = 20;
        int low = 0;
        for (int high = Steps; low < high;)
        {
            int middle = (low + high) / 2;
            if (Loss(middle) <= Loss(middle + 1)) high = middle;
            else low = middle + 1;
        }

        job.Detail($"Beta is {(double)low / Steps}.");
        return At(low);

        MdeOptions At(int step) => options with { Beta = (double)step / Steps };
        double Loss(int step) => Perplexity.Measure(Adapt(model, text, At(step), job), heldOut, null, job).Perplexity;
    }

    /// <summary>The text's weighted count of each of the model's words. Unknown words are dropped.</summary>
    internal static double[] Counts(Vocabulary vocabulary, Corpus text, Job job)
    {
        SentenceList sentences = text.Read(job);
        SpellingCheck.Warn(sentences, vocabulary, job);
        int[] map = sentences.Vocabulary.MapTo(vocabulary);
        double[] own = sentences.CountWords(job), counts = new double[vocabulary.Size];
        for (int word = 0; word < own.Length; word++) counts[map[word]] += own[word];
        counts[Vocabulary.Unknown] = 0;
        return counts.Skip(Vocabulary.FirstWord).Any(count => count > 0) ? counts : throw Interpolation.NoKnownWord(text.Name);
    }

    /// <summary>p_a(w): the counts less an absolute discount, with the freed mass spread as p_b(w). A sentence end that is left alone keeps p_b.</summary>
    [MethodImpl(Hot.Loop)]
    internal static double[] TargetMarginal(double[] counts, double[] marginal, MdeOptions options)
    {
        int fixedWord = options.AdaptSentenceEnd ? Vocabulary.Start : Vocabulary.End;
        double total = 0, freed = 0, share = 1 - marginal[fixedWord];
        for (int word = 0; word < counts.Length; word++)
        {
            if (word == fixedWord) continue;
            total += counts[word];
            freed += Math.Min(counts[word], Discount);
        }

        var target = new double[counts.Length];
        for (int word = 0; word < counts.Length; word++)
        {
            double kept = Math.Max(0, counts[word] - Discount);
            target[word] = ((kept * share) + (freed * marginal[word])) / total;
        }

        target[fixedWord] = marginal[fixedWord];
        return target;
    }

    /// <summary>α(w) = (p_a(w)/p_b(w))^β. A word that either distribution lacks is left as it is.</summary>
    /// <param name="fadeShare">If given, the exponent fades for common words: it is β/2 for a word with this p_b.</param>
    [MethodImpl(Hot.Loop)]
    internal static double[] Factors(double[] target, double[] marginal, double beta, double fadeShare = double.PositiveInfinity)
    {
        var factors = new double[target.Length];
        for (int word = 0; word < factors.Length; word++)
        {
            double exponent = beta / (1 + (marginal[word] / fadeShare));
            bool isInBoth = marginal[word] > 0 && target[word] > 0;
            factors[word] = isInBoth ? Log10.Power(exponent * Log10.Of(target[word] / marginal[word])) : 1;
        }

        factors[Vocabulary.Start] = 0;
        return factors;
    }

    internal static BackoffModel Apply(BackoffModel background, double[] factors, MdeNormalization normalization, Job job)
    {
        string name = $"MDE of {background.Name}";
        return normalization == MdeNormalization.Exact
            ? Rescaling.Apply(background, factors, name, job)
            : BackoffSolver.Solve(name, background.Trie, KeepStoredMass(background, factors, job), job);
    }

    // α(w)·p_b(w|h)/z0(h), with z0(h) = Σ_S α·p_b / Σ_S p_b: the paper's equation 13.
    private static NativeArray<float> KeepStoredMass(BackoffModel background, double[] factors, Job job)
    {
        NGramTrie trie = background.Trie;
        NativeArray<float> probabilities = job.Allocate<float>(trie.NodeCount);
        for (int length = 0; length < trie.Order; length++)
        {
            trie.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories)
                {
                    long first = trie.FirstChild(history), end = trie.EndChild(history);
                    double before = 0, after = 0;
                    for (long node = first; node < end; node++)
                    {
                        double probability = trie.Word(node) == Vocabulary.Start ? 0 : Log10.Power(background.Probabilities[node]);
                        before += probability;
                        after += probability * factors[trie.Word(node)];
                    }

                    for (long node = first; node < end; node++)
                    {
                        probabilities[node] = Log10.OfProbability(Log10.Power(background.Probabilities[node]) * factors[trie.Word(node)] * before / after);
                    }
                }
            });
        }

        return probabilities;
    }
}
