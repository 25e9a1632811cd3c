using System.Runtime.CompilerServices;
using LmAdapt.Models;

namespace LmAdapt.Speech;

/// <summary>A model's states numbered from 0, with each step remembered: a lattice asks for the same one many times.</summary>
internal sealed class HistoryStates
{
    private readonly ModelStepper stepper;
    private readonly List<ModelState> states = [];
    private readonly Dictionary<ModelState, int> numbers = [];
    private readonly PairTable transitions = new();
    private readonly List<(int Next, double Score)> results = [];

    public HistoryStates(LanguageModel model)
    {
        stepper = model.CreateStepper();
        Start = NumberOf(stepper.Start);
    }

    public int Start { get; }

    /// <summary>The state after a word of the model, and the word's natural-log probability.</summary>
    [MethodImpl(Hot.Loop)]
    public (int Next, double Score) Step(int state, int word)
    {
        int index = transitions.Intern(state, word);
        if (index < results.Count) return results[index];
        double score = stepper.Step(states[state], word, out ModelState after);
        results.Add((NumberOf(after), score * Log10.Ln10));
        return results[index];
    }

    private int NumberOf(ModelState state)
    {
        if (numbers.TryGetValue(state, out int number)) return number;
        numbers.Add(state, states.Count);
        states.Add(state);
        return states.Count - 1;
    }
}
