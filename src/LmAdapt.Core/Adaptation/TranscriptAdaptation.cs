using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

internal sealed record TranscriptOptions
{
    public int Order { get; init; } = 3;

    public bool Complementary { get; init; }

    /// <summary>The text to select utterances from; null for no selection.</summary>
    public SentenceList? Corpus { get; init; }

    public bool SelectionOnly { get; init; }

    /// <summary>Null to tune it.</summary>
    public double? Threshold { get; init; }

    /// <summary>The weights of the components after the background; null to tune them.</summary>
    public double[]? Weights { get; init; }
}

internal sealed record AdaptedTalk(string Talk, MixtureModel Model, double? Threshold);

/// <summary>Adaptation to a speaker from a first pass (Nanjo and Kawahara, sections 3 and 4). Settings are fitted talk by talk and averaged.</summary>
internal sealed class TranscriptAdaptation
{
    private const double UntunedWeight = 0.1;

    // The thresholds to try are those that select these shares of the corpus.
    private static readonly double[] Shares = [0.02, 0.05, 0.1, 0.2, 0.4];

    private readonly LanguageModel background;
    private readonly TranscriptOptions options;
    private readonly Job job, quiet;
    private readonly int added;

    public TranscriptAdaptation(LanguageModel model, TranscriptOptions options, Job job)
    {
        (this.options, this.job, quiet, added) = (options, job, job.Quiet(), (options.SelectionOnly ? 0 : 1) + (options.Corpus is null ? 0 : 1));
        if (options.Corpus is null && (options.SelectionOnly || options.Threshold is not null))
        {
            throw new LmAdaptException("CorpusRequired", "-SelectionOnly and -Threshold are about selecting utterances. Give the -Corpus to select from.");
        }

        if (options.Weights is { } given && (given.Length != added || !given.All(weight => weight >= 0) || given.Sum() >= 1))
        {
            throw new LmAdaptException("InvalidWeights", "-Weight takes one weight for the first pass and one for the selection, for those that are used, and they must sum to less than 1.");
        }

        background = model.Normalized(job);
    }

    /// <summary>Tunes on other talks, or without any on parts of the first pass.</summary>
    public AdaptedTalk Adapt(string name, SentenceList firstPass, TalkPair[]? others) => Build(name, firstPass, Tune(others ?? TalkPairs.HoldOut(firstPass, job)));

    /// <summary>A model for each talk, with the settings of the other half of the talks. They are built as they are asked for.</summary>
    public IEnumerable<Func<AdaptedTalk>> SwapHalves(TalkPair[] talks)
    {
        if (talks.Length < 2) throw new LmAdaptException("TooFewTalks", "Swapping halves takes at least two talks, a document each. For one talk, leave out -Reference.");
        int half = talks.Length / 2;
        Settings first = Tune([.. talks.Take(half)]), second = Tune([.. talks.Skip(half)]);
        return talks.Select<TalkPair, Func<AdaptedTalk>>((talk, index) => () => Build(talk.Name, talk.FirstPass, index < half ? second : first));
    }

    private AdaptedTalk Build(string name, SentenceList firstPass, Settings settings)
    {
        IReadOnlyList<LanguageModel> components = Base(firstPass);
        if (options.Corpus is not null) components = [.. components, Select(Perplexities(firstPass), settings.Threshold)];
        MixtureModel mixture = Interpolation.Mix(components, [1 - settings.Weights.Sum(), .. settings.Weights], quiet);
        job.Detail($"{name}: {mixture.Name}");
        return new(name, mixture, options.Corpus is null ? null : settings.Threshold);
    }

    private Settings Tune(TalkPair[] talks)
    {
        if (options.Weights is not null && (options.Corpus is null || options.Threshold is not null)) return new(options.Weights, options.Threshold ?? 0);
        if (talks.Length == 0)
        {
            job.Warn("The first pass is too short to tune on, so default settings are used. Give -Weight, or other talks with -TuneOn.");
            return new(options.Weights ?? [.. Enumerable.Repeat(UntunedWeight, added)], options.Threshold ?? 0);
        }

        Settings[] each = [.. talks.Select(Fit)];
        return new([.. Enumerable.Range(0, added).Select(k => each.Average(fit => fit.Weights[k]))], options.Threshold ?? each.Average(fit => fit.Threshold));
    }

    private Settings Fit(TalkPair talk)
    {
        IReadOnlyList<LanguageModel> components = Base(talk.FirstPass);
        if (options.Corpus is null) return Fit(components, talk.Reference, 0).Settings;
        double[] perplexities = Perplexities(talk.FirstPass), sorted = [.. perplexities];
        Array.Sort(sorted);
        IEnumerable<double> thresholds = options.Threshold is { } given ? [given] : Shares.Select(share => sorted[(int)(share * sorted.Length)]).Distinct();
        return thresholds.Select(threshold => Fit([.. components, Select(perplexities, threshold)], talk.Reference, threshold)).OrderBy(fit => fit.Perplexity).First().Settings;
    }

    private (Settings Settings, double Perplexity) Fit(IReadOnlyList<LanguageModel> components, SentenceList reference, double threshold)
    {
        var heldOut = new Corpus("held-out text", reference);
        MixtureModel mixture = options.Weights is { } given
            ? Interpolation.Mix(components, [1 - given.Sum(), .. given], quiet)
            : Interpolation.Tune(components, heldOut, false, quiet);
        return (new([.. mixture.Weight.Skip(1)], threshold), Perplexity.Measure(mixture, heldOut, background.Vocabulary, quiet).Perplexity);
    }

    // N-grams that a first pass has only once are the likeliest to be its errors.
    private IReadOnlyList<LanguageModel> Base(SentenceList firstPass)
    {
        if (options.SelectionOnly) return [background];
        LanguageModel[] pair = [background, Estimator.Estimate(firstPass, new() { Order = options.Order, MinCount = options.Order > 1 ? [1, 2] : [1] }, quiet, "first pass")];
        return options.Complementary ? FillUp.Complement(pair, quiet) : pair;
    }

    private double[] Perplexities(SentenceList firstPass)
    {
        SentenceList corpus = options.Corpus!;
        double[] scores = TextScorer.Sentences(Estimator.Estimate(firstPass, new() { Order = options.Order }, quiet), corpus, quiet);
        for (int i = 0; i < scores.Length; i++) scores[i] = Log10.Power(-scores[i] / corpus.Tokens(i).Length);
        return scores;
    }

    // The nearest utterance is always taken, so that there is a model.
    private BackoffModel Select(double[] perplexities, double threshold)
    {
        double limit = Math.Max(threshold, perplexities.Min());
        SentenceList chosen = options.Corpus!.Select([.. Enumerable.Range(0, perplexities.Length).Where(sentence => perplexities[sentence] <= limit)]);
        return Estimator.Estimate(chosen, new() { Order = options.Order }, quiet, FormattableString.Invariant($"{chosen.Count} selected utterances"));
    }

    private sealed record Settings(double[] Weights, double Threshold);
}
