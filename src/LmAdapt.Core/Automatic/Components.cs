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
    private readonly SharedSources shared;
    private readonly AutoOptions options;
    private readonly AutoSettings settings;
    private readonly Job job;
    private readonly double[] topicWeights;
    private readonly double[] backgroundShares;

    public Components(SharedSources shared, Vocabulary vocabulary, double[] topicWeights, AutoOptions options, AutoSettings settings, Job job)
    {
        this.shared = shared;
        this.topicWeights = topicWeights;
        this.options = options;
        this.settings = settings;
        this.job = job;
        Vocabulary = vocabulary;
        backgroundShares = shared.Background.Unigram.Over(vocabulary);
    }

    /// <summary>The words of the adapted model.</summary>
    public Vocabulary Vocabulary { get; }

    /// <summary>The same kinds of component, in the same order, for every topic. The background comes first.</summary>
    public List<Component> For(Topic topic)
    {
        double[] shares = topic.Shares(topicWeights, Vocabulary);
        double[] target = Target(shares, settings.Beta);
        List<Component> parts = [];
        foreach (Excerpt excerpt in topic.Excerpts)
        {
            if (excerpt.Model is null) continue;
            RescaledModel model = Toward(excerpt.Model.Value, excerpt.Target?.Over(Vocabulary) ?? target, excerpt.Settings.Pull);
            parts.Add(new(excerpt.Name, excerpt.Detail, model, excerpt.Settings.Odds));
        }

        if (shared.Classes is { } classes && settings.ClassOdds > 0)
        {
            // The class model is only evaluated at the others' n-grams, so unigrams will do as its own.
            NGramTrie unigrams = NGramCounter.Count(topic.Talk.Sentences, 1, Vocabulary, job).Trie;
            LanguageModel model = classes.ToModel("classes", Target(shares, settings.ClassBeta), unigrams);
            parts.Add(new("Classes", FormattableString.Invariant($"{shared.ClassCount} word classes"), model, settings.ClassOdds));
        }

        return parts;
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

    /// <summary>The source's model, moved toward the target and without the words that the adapted model will lack.</summary>
    private RescaledModel Toward(Source source, double[] target, double pull)
    {
        Vocabulary words = source.Model.Vocabulary;
        double[] factors = Mde.Factors(Vocabulary.Move(target, words), source.Unigram.Over(words), Exponent(pull));
        int[] map = words.MapTo(Vocabulary);
        for (int word = Vocabulary.FirstWord; word < factors.Length; word++)
        {
            if (map[word] == Vocabulary.Unknown) factors[word] = 0;
        }

        return new(source.Model, factors, job);
    }

    private double Exponent(double wanted) => options.Uses(AdaptationMethod.Rescaling) ? wanted : 0;
}
