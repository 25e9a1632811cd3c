using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>The components for one talk, with weights from cross-validation over blocks of its text.</summary>
internal sealed class TalkMixture
{
    private const int Blocks = 3;

    private readonly SharedSources shared;
    private readonly AutoOptions options;
    private readonly AutoSettings settings;
    private readonly Topic topic;
    private readonly Vocabulary vocabulary;
    private readonly List<Component> parts;

    public TalkMixture(Clues clues, SharedSources shared, AutoOptions options, AutoSettings settings, Job job)
    {
        this.shared = shared;
        this.options = options;
        this.settings = settings;

        var gathering = new Gathering(clues, shared, options, settings, job);
        Fold[] folds = [.. Enumerable.Range(0, Blocks).Select(block => HoldOut(clues.Talk, block, gathering, job))];
        double[] topicWeights = Topic.Weigh(folds, job);
        topic = gathering.About(clues.Talk);
        if (settings.IsSecondPass && options.Uses(AdaptationMethod.SoundAlikes))
        {
            topic = topic.WithWordsMeant(topicWeights, shared.Background, settings, job);
        }

        vocabulary = ChooseWords(clues, topicWeights);
        var components = new Components(shared, vocabulary, topicWeights, options, settings, job);
        var heldOut = new HeldOut(shared.Background.Model);
        foreach (Fold fold in folds) heldOut.Observe(fold.Block.Sentences, components.For(fold.Topic), job);
        parts = components.For(topic);
        Verdict = Tune(heldOut, job);
    }

    public Verdict Verdict { get; }

    /// <summary>The components with their mean weights.</summary>
    public IEnumerable<AdaptationStep> Steps => parts.Select((part, k) => new AdaptationStep(part.Name, Verdict.Weights[k], part.Detail));

    /// <summary>The passages of the pool that the topic came from.</summary>
    public IReadOnlyList<ChosenDocument> ChosenPassages() => shared.Pool?.Passages.Describe(topic.Similarities, topic.PassageWords) ?? [];

    public BackoffModel Merge(Job job) =>
        GatedMerge.Merge([.. parts.Select(part => part.Model)], Verdict.Gate, vocabulary, topic.Talk.Name, job);

    // Passages too are sought without the held-out block, or they would seem to foretell it.
    private static Fold HoldOut(Talk talk, int block, Gathering gathering, Job job)
    {
        (Talk held, Talk others) = talk.Hold(block, Blocks, job);
        return new(held, gathering.About(others));
    }

    private Verdict Tune(HeldOut heldOut, Job job)
    {
        bool byHistory = settings.ByHistory && options.Uses(AdaptationMethod.HistoryWeights);
        var tuned = Gate.Fit(heldOut.Tokens, byHistory, job);
        Verdict corrected = heldOut.Judge(tuned.Scale([.. parts.Select(part => part.Odds)]));
        return corrected.Helps ? corrected : heldOut.Judge(tuned);
    }

    // A word of the pool that the lexicon lacks could never be recognised. One of the user's stays, so that the account can name it.
    private Vocabulary ChooseWords(Clues clues, double[] topicWeights)
    {
        Vocabulary known = shared.Background.Model.Vocabulary;
        if (!options.Uses(AdaptationMethod.NewWords)) return known;
        List<Vocabulary> sets = [known];

        // A spelling that only a first pass has, and only once, has no share: it is more likely a mistake than a word.
        foreach (Vocabulary given in new[] { clues.Talk.Vocabulary, clues.Notes?.Vocabulary, clues.TermWords }.OfType<Vocabulary>())
        {
            double[] shares = topic.Shares(topicWeights, given);
            sets.Add(given.Where(word => shares[word] > 0));
        }

        if (shared.Pool?.Text.Vocabulary is { } pool)
        {
            double[] shares = topic.Shares(topicWeights, pool);
            sets.Add(pool.Where(word => shares[word] > settings.LeastNewShare && options.Lexicon?.Contains(pool[word]) != false));
        }

        return Vocabulary.Union(sets).WithClosure(known.IsClosed);
    }
}
