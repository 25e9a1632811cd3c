using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>A model's states numbered from 0, with each step remembered: a lattice asks for the same one many times.</summary>
internal sealed class HistoryStates : ILatticeStates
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
        Empty = NumberOf(stepper.Empty);
    }

    public int Start { get; }

    /// <summary>The state when nothing is known of the earlier words.</summary>
    public int Empty { get; }

    [MethodImpl(Hot.Loop)]
    public (int Next, double Score) Step(int state, int word)
    {
        int index = transitions.Intern(state, word);
        if (index < results.Count) return results[index];
        double score = stepper.Step(states[state], word, out ModelState after);
        results.Add((NumberOf(after), score * Log10.Ln10));
        return results[index];
    }

    public double Finish(int state) => Step(state, Vocabulary.End).Score;

    private int NumberOf(ModelState state)
    {
        if (numbers.TryGetValue(state, out int number)) return number;
        numbers.Add(state, states.Count);
        states.Add(state);
        return states.Count - 1;
    }
}
