using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Scores blocks of the text with components that were made without them.</summary>
internal static class HeldOut
{
    /// <summary>The block's tokens that some component predicts.</summary>
    public static IEnumerable<Observation> Observe(SentenceList block, IReadOnlyList<Component> parts, BackoffModel background, Job job)
    {
        double[][] scores = [.. parts.Select(part => TextScorer.Tokens(part.Model, block, job))];
        double[] plain = TextScorer.Tokens(background, block, job);
        int[][] maps = [.. parts.Select(part => block.Vocabulary.MapTo(part.Model.Vocabulary))];
        for (int sentence = 0, at = 0; sentence < block.Count; sentence++)
        {
            int[] tokens = [Vocabulary.Start, .. block.Tokens(sentence)];
            int[][] ids = [.. maps.Select(map => Array.ConvertAll(tokens, token => map[token]))];
            for (int i = 1; i < tokens.Length; i++, at++)
            {
                double before = ids[0][i] == Vocabulary.Unknown ? 0 : Log10.Power(plain[at]);
                var token = new Observation(new double[parts.Count], new double[parts.Count * Gate.Width], before);
                for (int k = 0; k < parts.Count; k++)
                {
                    token.Probabilities[k] = ids[k][i] == Vocabulary.Unknown ? 0 : Log10.Power(scores[k][at]);
                    if (parts[k].Model is BackoffModel model) Gate.AddFeatures(model, ids[k].AsSpan(0, i), token.Features.AsSpan(k * Gate.Width));
                }

                if (token.Probabilities.Sum() > 0) yield return token;
            }
        }
    }

    /// <summary>The perplexities of the background and of the mixture, on the background's tokens, and each component's mean weight.</summary>
    public static (double Before, double After, double[] Weights) Judge(IReadOnlyList<Observation> tokens, Gate gate)
    {
        Observation[] known = [.. tokens.Where(token => token.Background > 0)];
        double[] weights = new double[tokens[0].Probabilities.Length], means = new double[weights.Length];
        double before = 0, after = 0;
        foreach (Observation token in known)
        {
            before -= Log10.Of(token.Background) / known.Length;
            after -= Log10.Of(gate.Mix(token, weights)) / known.Length;
            for (int k = 0; k < means.Length; k++) means[k] += weights[k] / known.Length;
        }

        return (Log10.Power(before), Log10.Power(after), means);
    }
}
