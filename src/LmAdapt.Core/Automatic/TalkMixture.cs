using LmAdapt.Models;

namespace LmAdapt.Adaptation;

/// <summary>The components for one talk, with weights from cross-validation over blocks of its text.</summary>
internal sealed class TalkMixture
{
    private const int Blocks = 3;

    private readonly SharedSources shared;
    private readonly Topic topic;
    private readonly Components components;
    private readonly List<Component> parts;

    public TalkMixture(Talk talk, SharedSources shared, AutoOptions options, AutoSettings settings, Job job)
    {
        this.shared = shared;
        Fold[] folds = [.. Enumerable.Range(0, Blocks).Select(block => HoldOut(talk, block, settings, job))];
        topic = new(talk, shared, settings, job);
        components = new(shared, topic, Topic.Weigh(folds, job), options, settings, job);
        var heldOut = new HeldOut(shared.Background.Model);
        foreach (Fold fold in folds) heldOut.Observe(fold.Block.Sentences, components.For(fold.Topic), job);
        parts = components.For(topic);

        bool byHistory = settings.ByHistory && options.Uses(AdaptationMethod.HistoryWeights);
        var tuned = Gate.Fit(heldOut.Tokens, byHistory, job);
        Verdict corrected = heldOut.Judge(tuned.Scale([.. parts.Select(part => part.Odds)]));
        Verdict = corrected.Helps ? corrected : heldOut.Judge(tuned);
    }

    public Verdict Verdict { get; }

    /// <summary>The components with their mean weights.</summary>
    public IEnumerable<AdaptationStep> Steps => parts.Select((part, k) => new AdaptationStep(part.Name, Verdict.Weights[k], part.Detail));

    /// <summary>The passages of the pool that the topic came from.</summary>
    public IReadOnlyList<ChosenDocument> ChosenPassages() =>
        topic.Wide is null ? [] : shared.Pool!.Passages.Describe(topic.Similarities, topic.Wide.WordCount);

    public BackoffModel Merge(Job job) =>
        GatedMerge.Merge([.. parts.Select(part => part.Model)], Verdict.Gate, components.Vocabulary, topic.Talk.Name, job);

    // Passages too are sought without the held-out block, or they would seem to foretell it.
    private Fold HoldOut(Talk talk, int block, AutoSettings settings, Job job)
    {
        (Talk held, Talk others) = talk.Hold(block, Blocks, job);
        return new(held, new(others, shared, settings, job));
    }
}
