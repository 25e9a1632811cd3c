using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Steps through a model that only scores a word after a history. A state is as many last words as its order can use.</summary>
internal sealed class HistoryStepper : ModelStepper
{
    private const int NoWords = 0;

    private readonly LanguageModel model;
    private readonly int[] buffer;

    // Each state is an earlier state and one more word.
    private readonly PairTable extensions = new();
    private readonly List<(int Earlier, int Word)> states = [default];

    public HistoryStepper(LanguageModel model)
    {
        this.model = model;
        buffer = new int[model.Order];
        Start = StateOf([Vocabulary.Start]);
    }

    public override ModelState Start { get; }

    public override ModelState Empty => new(NoWords);

    [MethodImpl(Hot.Loop)]
    public override double Step(ModelState state, int word, out ModelState after)
    {
        RequireKnown(state.Id, states.Count, word, model.Vocabulary);
        int last = buffer.Length - 1;
        int first = last;
        buffer[last] = word;
        for (int at = (int)state.Id; at != NoWords; at = states[at].Earlier) buffer[--first] = states[at].Word;
        after = StateOf(buffer.AsSpan(first));
        return model.Log10Probability(buffer.AsSpan(first, last - first), word);
    }

    private ModelState StateOf(ReadOnlySpan<int> history)
    {
        int forgotten = Math.Max(0, history.Length - (model.Order - 1));
        int state = NoWords;
        foreach (int word in history.Slice(forgotten))
        {
            int longer = extensions.Intern(state, word) + 1;
            if (longer == states.Count) states.Add((state, word));
            state = longer;
        }

        return new(state);
    }
}
