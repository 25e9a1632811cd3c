using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Models;

/// <summary>
/// A way to merge models into one back-off model. It supplies the rule for the n-grams after one history. Evaluating each
/// component at the joined n-grams, and solving the back-off weights, is done here. The components come one at a time.
/// </summary>
/// <param name="union">The n-grams of the result, usually from <see cref="JoinedNGrams"/>.</param>
internal abstract class MergeRule(NGramTrie union, IReadOnlyList<LanguageModel> components)
{
    protected NGramTrie Union { get; } = union;

    protected int LastComponent { get; } = components.Count - 1;

    public BackoffModel Merge(string name, Job job)
    {
        NativeArray<float> merged = job.Allocate<float>(Union.NodeCount);
        for (int component = 0; component < components.Count; component++)
        {
            BeginComponent(component, job);
            AddComponent(component, merged, job);
        }

        return Complete(name, merged, job);
    }

    /// <summary>Prepares whatever <see cref="Add"/> needs of a component. Components come in their order.</summary>
    protected virtual void BeginComponent(int component, Job job)
    {
    }

    /// <summary>Folds one component into the n-grams after a history. Histories come on any thread, shorter ones first.</summary>
    /// <param name="scores">The component's log10 p(w|h) for each child of the history; <see cref="Log10.Zero"/> for a word that it lacks.</param>
    /// <param name="merged">Zeros before the first component. After the last, it must hold the merged log10 probabilities.</param>
    protected abstract void Add(int component, long history, ReadOnlySpan<float> scores, Span<float> merged);

    /// <summary>Makes a normalised model of the merged probabilities, which it takes over.</summary>
    protected virtual BackoffModel Complete(string name, NativeArray<float> merged, Job job) =>
        BackoffSolver.Solve(name, Union, merged, job);

    private void AddComponent(int component, NativeArray<float> merged, Job job) =>
        Projection.Visit(Union, components[component], job, [MethodImpl(Hot.Loop)] (history, scores) =>
            Add(component, history, scores, merged.Slice(Union.FirstChild(history), scores.Length)));
}
