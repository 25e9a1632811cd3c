using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>p(w|h) = Σ λ_k(h)·p_k(w|h), with the weights of a <see cref="Gate"/>: exact at the union of the components' n-grams.</summary>
internal sealed class GatedMerge : MergeRule, IDisposable
{
    private readonly JoinedNGrams joined;
    private readonly IReadOnlyList<LanguageModel> components;
    private readonly Gate gate;

    // For each history: the current component's log10 odds, and the sum of the odds of the components so far.
    private readonly NativeArray<float> logOdds;
    private readonly NativeArray<float> totals;

    private GatedMerge(JoinedNGrams joined, IReadOnlyList<LanguageModel> components, Gate gate, Job job)
        : base(joined.Union, components)
    {
        this.joined = joined;
        this.components = components;
        this.gate = gate;
        logOdds = job.Allocate<float>(Union.HistoryCount);
        totals = job.Allocate<float>(Union.HistoryCount);
    }

    public static BackoffModel Merge(IReadOnlyList<LanguageModel> components, Gate gate, Vocabulary vocabulary, string name, Job job)
    {
        using var joined = new JoinedNGrams(components.OfType<BackoffModel>(), vocabulary, job);
        joined.KeepOnlyHistories(job);
        using var rule = new GatedMerge(joined, components, gate, job);
        return rule.Merge(name, job);
    }

    public void Dispose()
    {
        logOdds.Dispose();
        totals.Dispose();
    }

    protected override void BeginComponent(int component, Job job)
    {
        job.For(logOdds.Length, 1 << 20, (begin, end) => logOdds.Slice(begin, (int)(end - begin)).Clear());
        logOdds[NGramTrie.Root] = (float)gate.Constant(component);
        IntegerArray suffixes = Union.Suffixes(job);
        for (int length = 1; length < Union.Order; length++)
        {
            if (components[component] is BackoffModel model && length < model.Order) PlaceSlopes(model, component, length, job);

            // A history's log odds are its own term plus those of its suffix, which is shorter and so already complete.
            Union.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories) logOdds[history] += logOdds[suffixes[history]];
            });
        }
    }

    [MethodImpl(Hot.Loop)]
    protected override void Add(int component, long history, ReadOnlySpan<float> scores, Span<float> merged)
    {
        double odds = Log10.Power(logOdds[history]);
        totals[history] += (float)odds;
        for (int i = 0; i < scores.Length; i++) merged[i] += (float)(odds * Log10.Power(scores[i]));
        if (component != LastComponent) return;

        double total = totals[history];
        for (int i = 0; i < merged.Length; i++) merged[i] = Log10.OfProbability(merged[i] / total);
    }

    private void PlaceSlopes(BackoffModel model, int component, int length, Job job)
    {
        IntegerArray places = joined.PlacesOf(model);
        model.Trie.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
        {
            Span<double> features = stackalloc double[Gate.Width];
            foreach (long history in histories)
            {
                features.Clear();
                Gate.AddFeatures(model.Trie, history, length, model.Backoffs[history], features);
                logOdds[places[history]] = (float)gate.Slope(component, features);
            }
        });
    }
}
