using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Goes through a model one word at a time, as a decoder does. One thread uses one instance.</summary>
public abstract class ModelStepper
{
    /// <summary>The state at the start of a sentence.</summary>
    public abstract ModelState Start { get; }

    /// <summary>The state when nothing is known of the earlier words, as in a clip that begins within a sentence.</summary>
    public abstract ModelState Empty { get; }

    /// <summary>Gives log10 of a word's probability in a state, and the state after that word.</summary>
    /// <param name="word">An id from the model's <see cref="Vocabulary.GetId"/>.</param>
    public abstract double Step(ModelState state, int word, out ModelState after);

    /// <summary>Models lie in native memory, where a number from elsewhere would read the wrong bytes.</summary>
    [MethodImpl(Hot.Inline)]
    private protected static void RequireKnown(long state, long stateCount, int word, Vocabulary vocabulary)
    {
        if ((ulong)state >= (ulong)stateCount) Refuse(nameof(state), "The state is not one that this stepper gave.");
        if ((uint)word >= (uint)vocabulary.Size) Refuse(nameof(word), "The word is not an id of the model's vocabulary.");
    }

    private static void Refuse(string parameter, string message) => throw new ArgumentOutOfRangeException(parameter, message);
}
