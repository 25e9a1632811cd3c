using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>
/// Steps through a cache as it stands. The cache looks at no history, so the states are the background's, and the first
/// history that reached a state scores for all that reach it.
/// </summary>
internal sealed class CacheStepper : ModelStepper
{
    private readonly CacheState cache;
    private readonly ModelStepper background;
    private readonly Dictionary<ModelState, int[]> histories = [];

    public CacheStepper(CacheState cache)
    {
        this.cache = cache;
        background = cache.Background.CreateStepper();
        histories[background.Start] = [Vocabulary.Start];
        histories[background.Empty] = [];
    }

    public override ModelState Start => background.Start;

    public override ModelState Empty => background.Empty;

    public override double Step(ModelState state, int word, out ModelState after)
    {
        background.Step(state, word, out after);
        int[] history = histories[state];
        if (!histories.ContainsKey(after))
        {
            int forgotten = Math.Max(0, history.Length - cache.Order + 1);
            histories.Add(after, [.. history.AsSpan(forgotten), word]);
        }

        return cache.Log10Probability(history, word);
    }
}
