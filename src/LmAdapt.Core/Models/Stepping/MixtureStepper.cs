using System.Runtime.CompilerServices;

namespace LmAdapt.Models;

/// <summary>Steps through a mixture with fixed weights. A state stands for one state of each component.</summary>
internal sealed class MixtureStepper : ModelStepper
{
    private readonly MixtureModel mixture;
    private readonly ModelStepper[] components;
    private readonly ModelState[] buffer;

    // Lists of component states are numbered through their prefixes, so that no list needs an object of its own.
    private readonly Dictionary<(int Prefix, long State), int> prefixes = [];
    private readonly Dictionary<int, int> stateOfList = [];
    private readonly List<ModelState> componentStates = [];

    public MixtureStepper(MixtureModel mixture)
    {
        this.mixture = mixture;
        components = [.. mixture.Components.Select(component => component.CreateStepper())];
        buffer = new ModelState[components.Length];
        Empty = StateOf([.. components.Select(component => component.Empty)]);
        Start = StateOf([.. components.Select(component => component.Start)]);
    }

    public override ModelState Start { get; }

    public override ModelState Empty { get; }

    [MethodImpl(Hot.Loop)]
    public override double Step(ModelState state, int word, out ModelState after)
    {
        RequireKnown(state.Id, stateOfList.Count, word, mixture.Vocabulary);
        int first = (int)state.Id * components.Length;
        double[] weights = mixture.Weights.Global;
        double sum = 0;
        for (int k = 0; k < components.Length; k++)
        {
            double score = components[k].Step(componentStates[first + k], mixture.IdIn(k, word), out buffer[k]);
            if (mixture.Predicts(k, word)) sum += weights[k] * Log10.Power(score);
        }

        after = StateOf(buffer);
        return Log10.Of(sum);
    }

    private ModelState StateOf(ModelState[] parts)
    {
        int list = 0;
        foreach (ModelState part in parts)
        {
            if (!prefixes.TryGetValue((list, part.Id), out int longer))
            {
                longer = prefixes.Count + 1;
                prefixes.Add((list, part.Id), longer);
            }

            list = longer;
        }

        if (stateOfList.TryGetValue(list, out int state)) return new(state);
        state = stateOfList.Count;
        stateOfList.Add(list, state);
        componentStates.AddRange(parts);
        return new(state);
    }
}
