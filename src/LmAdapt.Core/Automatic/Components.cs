using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>One model of the mixture, with its name and description for the account.</summary>
/// <param name="Odds">Multiplies the component's tuned odds.</param>
internal sealed record Component(string Name, string Detail, LanguageModel Model, double Odds);

/// <summary>Makes the models to mix for one talk, each rescaled toward the words of a <see cref="Topic"/>.</summary>
internal sealed class Components
{
    // How far a model of other text is moved from its own word shares to the target's, as an exponent on their ratio.
    private const double PoolPull = 0.7;
    private const double TierPull = 0.5;

    private readonly SharedSources shared;
    private readonly AutoOptions options;
    private readonly AutoSettings settings;
    private readonly Job job;
    private readonly double[] topicWeights;
    private readonly double[] backgroundShares;
    private readonly Source? general;
    private readonly Source? style;
    private readonly Lazy<NGramTrie> frame;

    public Components(SharedSources shared, Topic whole, double[] topicWeights, AutoOptions options, AutoSettings settings, Job job)
    {
        this.shared = shared;
        this.topicWeights = topicWeights;
        this.options = options;
        this.settings = settings;
        this.job = job;
        Vocabulary = ChooseWords(whole);
        backgroundShares = shared.Background.Unigram.Over(Vocabulary);
        general = shared.General?.Within(Vocabulary, job);
        style = shared.Style?.Within(Vocabulary, job);
        frame = new(() => TrieUnion.Of([shared.Background.Model.Trie], Vocabulary, job, out _));
    }

    /// <summary>The words of the adapted model.</summary>
    public Vocabulary Vocabulary { get; }

    /// <summary>The same kinds of component, in the same order, for every topic. The background comes first.</summary>
    public List<Component> For(Topic topic)
    {
        double[] shares = topic.Shares(topicWeights, Vocabulary);
        double[] target = Target(shares, settings.Beta);
        Component?[] parts =
        [
            new("Background", shared.Background.Model.Name, Toward(shared.Background, target, 1), 1),
            OfText(topic.Talk),
            OfTier("Near topic", topic.Near, target, settings.NearOdds),
            OfTier("Wide topic", topic.Wide, target, settings.WideOdds),
            OfStyle(target),
            OfPool(target),
            OfClasses(shares),
        ];
        return [.. parts.OfType<Component>()];
    }

    private static string Words(long count, string what) => FormattableString.Invariant($"{count:N0} words {what}");

    private Component? OfText(Talk talk)
    {
        if (!options.Uses(AdaptationMethod.TextModel) || settings.TextOdds == 0) return null;
        var text = Source.Of(talk.Sentences, Vocabulary, shared.Order, job);

        // Counting knows only the weights of whole sentences; each word's own confidence comes in by rescaling.
        BackoffModel model = talk.HasConfidences ? Toward(text, new Unigram(talk.Vocabulary, talk.Counts).Over(Vocabulary), 1) : text.Model;
        return new("Text", Words(talk.WordCount, "of the text"), model, settings.TextOdds);
    }

    private Component? OfTier(string name, SentenceList? tier, double[] target, double odds)
    {
        if (tier is null || odds == 0 || !options.Uses(AdaptationMethod.TopicModel)) return null;
        var source = Source.Of(tier, Vocabulary, shared.Order, job);
        return new(name, Words(tier.WordCount, "of the nearest passages"), Toward(source, target, TierPull), odds);
    }

    private Component? OfStyle(double[] target)
    {
        if (style is null) return null;
        string detail = Words(shared.StyleWords, "of pool sentences like the model's");
        return new("Style", detail, Toward(style, target, PoolPull), settings.StyleOdds);
    }

    private Component? OfPool(double[] target)
    {
        if (general is null) return null;
        string detail = Words(shared.Pool!.WordCount, "of the whole pool");
        return new("Pool", detail, Toward(general, target, PoolPull), settings.PoolOdds);
    }

    private Component? OfClasses(double[] shares)
    {
        if (shared.Classes is null) return null;
        LanguageModel model = shared.Classes.ToModel("classes", Target(shares, settings.ClassBeta), frame.Value);
        return new("Classes", FormattableString.Invariant($"{shared.ClassCount} word classes"), model, settings.ClassOdds);
    }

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

    /// <summary>The background's word shares after MDE toward the topic. A new word has the topic's share.</summary>
    private double[] Target(double[] topic, double beta)
    {
        double[] factors = Mde.Factors(topic, backgroundShares, Exponent(beta), settings.CommonShare);
        var target = new double[topic.Length];
        for (int word = Vocabulary.FirstWord; word < target.Length; word++)
        {
            target[word] = backgroundShares[word] > 0 ? backgroundShares[word] * factors[word] : topic[word];
        }

        // A first pass often has no sentence ends, so they stay the background's.
        target[Vocabulary.End] = backgroundShares[Vocabulary.End];
        return target;
    }

    private BackoffModel Toward(Source source, double[] target, double pull)
    {
        Vocabulary words = source.Model.Vocabulary;
        double[] factors = Mde.Factors(Vocabulary.Move(target, words), source.Unigram.Over(words), Exponent(pull));
        return Rescaling.Apply(source.Model, factors, source.Model.Name, job);
    }

    private double Exponent(double wanted) => options.Uses(AdaptationMethod.Rescaling) ? wanted : 0;
}
