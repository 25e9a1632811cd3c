using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>
/// The base of a kind of model that another program supplies. It gives only a <see cref="ModelStepper"/>, and can then be
/// scored, mixed, and used to decode and to rescore. Its probabilities must sum to 1 in every state.
/// </summary>
public abstract class CustomModel : LanguageModel
{
    /// <param name="order">One more than the most words of history that can matter.</param>
    protected CustomModel(string name, int order, Vocabulary vocabulary)
    {
        if (order is < 1 or > NGramTrie.MaxOrder)
        {
            throw new ArgumentOutOfRangeException(nameof(order), $"The order must be from 1 to {NGramTrie.MaxOrder}.");
        }

        Name = name;
        Order = order;
        Vocabulary = vocabulary;
    }

    public sealed override string Name { get; }

    public sealed override int Order { get; }

    public sealed override Vocabulary Vocabulary { get; }

    /// <summary>Only the words, since the model lists no longer n-grams.</summary>
    public sealed override OrderCounts NGramCount => new([Vocabulary.Count]);

    public abstract override ModelStepper CreateStepper();

    public sealed override BackoffModel ToBackoff(Job job) => throw new LmAdaptException(
        "NotStatic",
        $"{Name} lists no n-grams, so it cannot become a back-off model. Score or decode with it as it is, " +
        "or merge it with a back-off model, whose n-grams it is then evaluated at.");

    internal sealed override double Log10Probability(ReadOnlySpan<int> history, int word)
    {
        ModelStepper stepper = CreateStepper();
        int start = history.LastIndexOf(Vocabulary.Start);
        ModelState state = start < 0 ? stepper.Empty : stepper.Start;
        foreach (int earlier in history.Slice(start + 1)) stepper.Step(state, earlier, out state);
        return stepper.Step(state, word, out _);
    }

    internal sealed override void Score(ReadOnlySpan<int> tokens, Span<double> log10Probabilities)
    {
        ModelStepper stepper = CreateStepper();
        ModelState state = stepper.Start;
        for (int i = 0; i < tokens.Length; i++)
        {
            log10Probabilities[i] = stepper.Step(state, tokens[i], out state);
            if (tokens[i] == Vocabulary.End) state = stepper.Start;
        }
    }
}
