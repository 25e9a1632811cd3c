using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <param name="Odds">Multiplies the component's tuned odds.</param>
internal sealed record Component(string Name, string Detail, LanguageModel Model, double Odds);

/// <summary>Makes the models to mix for one talk, each rescaled toward the words of a <see cref="Topic"/>. The background comes first.</summary>
internal sealed class Components
{
    // How far a model of other text is moved from its own word shares to the target's, as an exponent on their ratio.
    private const double PoolPull = 0.7, TierPull = 0.5;

    private readonly SharedSources shared;
    private readonly AutoOptions options;
    private readonly AutoSettings settings;
    private readonly Job job;
    private readonly double[] topicWeights, background;
    private readonly Source? general, style;
    private readonly Lazy<NGramTrie> frame;

    public Components(SharedSources shared, Topic whole, double[] topicWeights, AutoOptions options, AutoSettings settings, Job job)
    {
        (this.shared, this.topicWeights, this.options, this.settings, this.job) = (shared, topicWeights, options, settings, job);
        Vocabulary = ChooseWords(whole);
        background = shared.Background.Unigram.Over(Vocabulary);
        (general, style) = (shared.General?.Within(Vocabulary, job), shared.Style?.Within(Vocabulary, job));
        frame = new(() => TrieUnion.Of([shared.Background.Model.Trie], Vocabulary, job, out _));
    }

    /// <summary>The words of the adapted model.</summary>
    public Vocabulary Vocabulary { get; }

    public List<Component> For(Topic topic)
    {
        double[] shares = topic.Shares(topicWeights, Vocabulary), target = Target(shares, settings.Beta);
        List<Component> parts = [new("Background", shared.Background.Model.Name, Toward(shared.Background, target, 1), 1)];
        if (options.Uses(AdaptationMethod.TextModel) && settings.TextOdds > 0)
        {
            // Counting knows only the weights of whole sentences; each word's own confidence comes in by rescaling.
            var text = Source.Of(topic.Talk.Sentences, Vocabulary, shared.Order, job);
            BackoffModel model = topic.Talk.Sentences.Weights is null ? text.Model : Toward(text, new Unigram(topic.Talk.Vocabulary, topic.Talk.Counts).Over(Vocabulary), 1);
            parts.Add(new("Text", Words(topic.Talk.WordCount, "of the text"), model, settings.TextOdds));
        }

        foreach ((string name, SentenceList? tier, double odds) in new[] { ("Near topic", topic.Near, settings.NearOdds), ("Wide topic", topic.Wide, settings.WideOdds) })
        {
            if (tier is null || odds == 0 || !options.Uses(AdaptationMethod.TopicModel)) continue;
            parts.Add(new(name, Words(tier.WordCount, "of the nearest passages"), Toward(Source.Of(tier, Vocabulary, shared.Order, job), target, TierPull), odds));
        }

        if (style is not null) parts.Add(new("Style", Words(shared.StyleWords, "of pool sentences like the model's"), Toward(style, target, PoolPull), settings.StyleOdds));
        if (general is not null) parts.Add(new("Pool", Words(shared.Pool!.WordCount, "of the whole pool"), Toward(general, target, PoolPull), settings.PoolOdds));
        if (shared.Classes is { } classes)
        {
            string detail = FormattableString.Invariant($"{shared.ClassCount} word classes");
            parts.Add(new("Classes", detail, classes.With(Target(shares, settings.ClassBeta), frame.Value), settings.ClassOdds));
        }

        return parts;
    }

    private static string Words(long count, string what) => FormattableString.Invariant($"{count:N0} words {what}");

    // A word of the pool that the lexicon lacks could never be recognised. One of the text stays, so that the account can name it.
    private Vocabulary ChooseWords(Topic whole)
    {
        Vocabulary known = shared.Background.Model.Vocabulary;
        if (!options.Uses(AdaptationMethod.NewWords)) return known;
        List<Vocabulary> parts = [known, whole.Talk.Vocabulary];
        if (shared.Pool?.Text.Vocabulary is { } pool)
        {
            double[] shares = whole.Shares(topicWeights, pool);
            parts.Add(pool.Where(word => shares[word] > settings.LeastNewShare && options.Lexicon?.Contains(pool[word]) != false));
        }

        return Vocabulary.Union(parts).WithClosure(known.IsClosed);
    }

    // p_b(w)·(p_topic(w)/p_b(w))^β(w). Sentence ends stay the background's, as a first pass often has none.
    private double[] Target(double[] topic, double beta)
    {
        if (!options.Uses(AdaptationMethod.Rescaling)) beta = 0;
        var target = new double[topic.Length];
        for (int word = Vocabulary.FirstWord; word < target.Length; word++)
        {
            double share = background[word];
            target[word] = share > 0 ? share * Ratio(topic[word], share, beta / (1 + (share / settings.CommonShare))) : topic[word];
        }

        target[Vocabulary.End] = background[Vocabulary.End];
        return target;
    }

    private BackoffModel Toward(Source source, double[] target, double pull)
    {
        Vocabulary words = source.Model.Vocabulary;
        double[] wanted = Unigram.Move(target, Vocabulary, words), own = source.Unigram.Over(words), factors = Rescaling.Neutral(words);
        if (!options.Uses(AdaptationMethod.Rescaling)) pull = 0;
        for (int word = Vocabulary.End; word < factors.Length; word++)
        {
            if (own[word] > 0 && wanted[word] > 0) factors[word] = Ratio(wanted[word], own[word], pull);
        }

        return Rescaling.Apply(source.Model, factors, source.Model.Name, job);
    }

    private static double Ratio(double above, double below, double exponent) => Log10.Power(exponent * (Log10.Of(above) - Log10.Of(below)));
}
