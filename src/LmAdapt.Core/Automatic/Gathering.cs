using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Gathers the text that bears on one talk, for the whole talk and for the parts that cross-validation leaves.</summary>
internal sealed class Gathering
{
    // The closest documents are the sections that fit at least this share as well as the best, up to about a book's length.
    private const double CloseFit = 0.7;
    private const int MostCloseWords = 150_000;

    private const int MostStyleWords = 2_000_000;

    // A word of a term has about this share of the topic, until a long list reaches its limit.
    private const double TermWordShare = 1e-4;
    private const double MostTermShare = 0.02;

    // In words.
    private static readonly int[] PoolTiers = [15_000, 100_000, 600_000];
    private static readonly int[] CorpusTiers = [30_000, 200_000];

    private readonly SharedSources shared;
    private readonly AutoOptions options;
    private readonly AutoSettings settings;
    private readonly Job job;

    // These are the same for every part of the talk.
    private readonly Excerpt? notes;
    private readonly Excerpt? terms;
    private readonly Excerpt? style;

    public Gathering(Clues clues, SharedSources shared, AutoOptions options, AutoSettings settings, Job job)
    {
        this.shared = shared;
        this.options = options;
        this.settings = settings;
        this.job = job;
        notes = OfNotes(clues.Notes);
        terms = OfTerms(clues.TermWords);
        if (options.Uses(AdaptationMethod.StyleModel)) style = settings.IsSecondPass ? OfSectionsLike(clues.Talk) : shared.Style(job);
        style = style is null ? null : style with { Settings = settings.Style };
    }

    /// <summary>The same kinds of excerpt, in the same order, for every part of the talk.</summary>
    public Topic About(Talk talk)
    {
        List<Excerpt?> excerpts = [OfBackground(), OfText(talk), notes, terms];
        double[] similarities = [];
        long passageWords = 0;
        if (shared.Pool is { } pool)
        {
            double[] query = Query(talk, pool.Text);
            similarities = pool.Passages.Similarities(query, job);
            SentenceList[] tiers = pool.Passages.Tiers(similarities, PoolTiers);
            passageWords = tiers[^1].WordCount;
            excerpts.Add(OfClosestDocuments(pool, query));
            excerpts.AddRange(tiers.Take(tiers.Length - 1).Select(tier => WordsOf("Near topic", tier, settings.NearPassages)));
            excerpts.Add(OfTopic("Wide topic", "of the nearest passages", tiers[^1], settings.WidePassages));
            excerpts.Add(style);
            excerpts.Add(OfWholePool(pool));
        }

        if (shared.Corpus is { } corpus)
        {
            SentenceList[] tiers = corpus.Tiers(corpus.Similarities(Query(talk, corpus.Text), job), CorpusTiers);
            excerpts.AddRange(tiers.Select(tier => WordsOf("Corpus", tier, SourceSettings.WordsOnly(0))));
        }

        return new(talk, [.. excerpts.OfType<Excerpt>()], similarities, passageWords);
    }

    private static double[] Query(Talk talk, SentenceList text) => talk.Vocabulary.Move(talk.Counts, text.Vocabulary);

    private static Excerpt? OfTerms(Vocabulary? words)
    {
        if (words is null) return null;
        double[] counts = [.. Enumerable.Range(0, words.Size).Select(word => word < Vocabulary.FirstWord ? 0.0 : 1)];
        double bonus = Math.Min(MostTermShare, TermWordShare * counts.Sum());
        return new("Terms", new(words, counts), SourceSettings.WordsOnly(bonus));
    }

    private int? OrderIf(AdaptationMethod method) => options.Uses(method) ? shared.Order : null;

    private Excerpt WordsOf(string name, SentenceList text, SourceSettings treatment) => new(name, Unigram.Of(text, job), treatment);

    private Excerpt OfTopic(string name, string what, SentenceList text, SourceSettings treatment) =>
        Excerpt.Of(name, what, text, treatment, OrderIf(AdaptationMethod.TopicModel), job);

    private Excerpt OfBackground()
    {
        Source background = shared.Background;
        return new("Background", background.Unigram, settings.Background, new(() => background)) { Detail = background.Model.Name };
    }

    // Counting knows only the weights of whole sentences; each word's own confidence comes in through the model's target.
    private Excerpt OfText(Talk talk)
    {
        var text = Excerpt.Of("Text", "of the text", talk.Sentences, settings.Text, OrderIf(AdaptationMethod.TextModel), job);
        return text with
        {
            Unigram = Unigram.Discounted(talk.Vocabulary, talk.Counts, settings.Discount),
            Target = new(talk.Vocabulary, talk.Counts),
        };
    }

    private Excerpt? OfNotes(SentenceList? text) =>
        text is null ? null : Excerpt.Of("Notes", "of the notes", text, settings.Notes, OrderIf(AdaptationMethod.TextModel), job);

    private Excerpt OfClosestDocuments(PoolIndex pool, double[] query)
    {
        SentenceList chosen = pool.Text;
        if (pool.WordCount > MostCloseWords)
        {
            double[] fits = pool.Sections.Fit(query, shared.UsualShares, job);
            double best = fits.Max();
            chosen = pool.Sections.Best(fits, MostCloseWords, best - ((1 - CloseFit) * Math.Abs(best)));
        }

        return OfTopic("Documents", "of the closest documents", chosen, settings.Documents);
    }

    // So large a part of the pool hardly depends on one block of the talk, so it is chosen once for all folds.
    private Excerpt? OfSectionsLike(Talk talk)
    {
        if (shared.Pool is not { } pool) return null;
        long words = Math.Min(MostStyleWords, pool.WordCount / 3);
        if (words <= MostCloseWords) return null;
        double[] fits = pool.Sections.Fit(Query(talk, pool.Text), shared.UsualShares, job);
        SentenceList chosen = pool.Sections.Best(fits, words, double.MinValue);
        return Excerpt.Of("Style", "of the pool that read like the text", chosen, settings.Style, shared.Order, job);
    }

    private Excerpt OfWholePool(PoolIndex pool)
    {
        Lazy<Source>? model = shared.General is { } general && settings.Pool.Odds > 0 ? new(() => general) : null;
        return new("Pool", pool.Unigram, settings.Pool, model) { Detail = Excerpt.Describe(pool.WordCount, "of the whole pool") };
    }
}
