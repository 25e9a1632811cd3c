using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A held-out token.</summary>
/// <param name="Probabilities">What each component gave it.</param>
/// <param name="Features">Each component's <see cref="Gate"/> features of its history, end to end.</param>
/// <param name="Background">What the plain background gave it; 0 for a new word.</param>
internal sealed record Observation(double[] Probabilities, double[] Features, double Background);

/// <summary>How a gate does on the held-out tokens that the background knows.</summary>
/// <param name="Weights">Each component's mean weight.</param>
internal sealed record Verdict(Gate Gate, double BackgroundPerplexity, double Perplexity, double[] Weights)
{
    public bool Helps => Perplexity < BackgroundPerplexity;
}

/// <summary>Blocks of the text, as scored by components that were made without them.</summary>
internal sealed class HeldOut(BackoffModel background)
{
    private readonly List<Observation> tokens = [];

    public IReadOnlyList<Observation> Tokens => tokens;

    /// <summary>Adds the block's tokens that some component predicts.</summary>
    public void Observe(SentenceList block, IReadOnlyList<Component> parts, Job job)
    {
        double[] plain = Probabilities(background, block, job);
        double[][] predicted = [.. parts.Select(part => Probabilities(part.Model, block, job))];
        double[][] features = [.. plain.Select(_ => new double[parts.Count * Gate.Width])];
        for (int part = 0; part < parts.Count; part++)
        {
            if (parts[part].Model is RescaledModel model) AddFeatures(model, block, features, part);
        }

        for (int at = 0; at < plain.Length; at++)
        {
            double[] probabilities = Array.ConvertAll(predicted, part => part[at]);
            if (probabilities.Sum() > 0) tokens.Add(new(probabilities, features[at], plain[at]));
        }
    }

    public Verdict Judge(Gate gate)
    {
        Observation[] known = [.. tokens.Where(token => token.Background > 0)];
        var weights = new double[tokens[0].Probabilities.Length];
        var meanWeights = new double[weights.Length];
        double backgroundLoss = 0;
        double loss = 0;
        foreach (Observation token in known)
        {
            backgroundLoss -= Log10.Of(token.Background) / known.Length;
            loss -= Log10.Of(gate.Mix(token, weights)) / known.Length;
            for (int part = 0; part < weights.Length; part++) meanWeights[part] += weights[part] / known.Length;
        }

        return new(gate, Log10.Power(backgroundLoss), Log10.Power(loss), meanWeights);
    }

    /// <summary>The model's probability of each token of the block; 0 for a word that it lacks.</summary>
    private static double[] Probabilities(LanguageModel model, SentenceList block, Job job)
    {
        int[] map = block.Vocabulary.MatchTo(model.Vocabulary);
        IEnumerable<int> words = Enumerable.Range(0, block.Count).SelectMany(sentence => block.Tokens(sentence).ToArray());
        double[] scores = TextScorer.Tokens(model, block, job);
        return [.. words.Select((word, at) => map[word] == Vocabulary.Unknown ? 0 : Log10.Power(scores[at]))];
    }

    private static void AddFeatures(RescaledModel model, SentenceList block, double[][] features, int part)
    {
        int[] map = block.Vocabulary.MatchTo(model.Vocabulary);
        int at = 0;
        for (int sentence = 0; sentence < block.Count; sentence++)
        {
            int[] history = [Vocabulary.Start, .. Array.ConvertAll(block.Words(sentence).ToArray(), word => map[word])];
            for (int length = 1; length <= history.Length; length++)
            {
                Gate.AddFeatures(model, history.AsSpan(0, length), features[at].AsSpan(part * Gate.Width));
                at++;
            }
        }
    }
}
