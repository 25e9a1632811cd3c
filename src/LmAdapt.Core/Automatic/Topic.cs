using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A block of a talk, and the topic of the rest of the talk.</summary>
internal sealed record Fold(Talk Block, Topic Topic);

/// <summary>What a text is about: the excerpts that bear on it, whose word shares mix into the topic's.</summary>
/// <param name="Similarities">The cosine of each passage of the pool with the text.</param>
/// <param name="PassageWords">How many words of the nearest passages were taken.</param>
internal sealed record Topic(Talk Talk, IReadOnlyList<Excerpt> Excerpts, double[] Similarities, long PassageWords)
{
    /// <summary>The place of the talk's own words among the excerpts. The background comes before them.</summary>
    private const int TextAt = 1;

    /// <summary>The weight of each excerpt's word shares: fitted by EM to blocks that the topics have not seen, plus its bonus.</summary>
    public static double[] Weigh(IReadOnlyList<Fold> folds, Job job)
    {
        IReadOnlyList<Excerpt> excerpts = folds[0].Topic.Excerpts;
        double[][] probabilities = [.. excerpts.Select((_, excerpt) => folds.SelectMany(fold => Predict(fold, excerpt)).ToArray())];
        double[] prior = [.. excerpts.Select(_ => 1.0 / excerpts.Count)];
        double[] fitted = ExpectationMaximization.Weights(probabilities, Ranking.Identity(probabilities[0].Length), job, prior);
        double[] weights = [.. fitted.Select((weight, excerpt) => weight + excerpts[excerpt].Settings.Bonus)];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The share that the topic gives each word of a vocabulary.</summary>
    public double[] Shares(double[] weights, Vocabulary vocabulary)
    {
        var mixed = new double[vocabulary.Size];
        foreach (IGrouping<Vocabulary, int> group in Enumerable.Range(0, weights.Length).GroupBy(k => Excerpts[k].Unigram.Vocabulary))
        {
            int[] map = vocabulary.MapTo(group.Key);
            foreach (int excerpt in group)
            {
                double[] shares = Excerpts[excerpt].Unigram.Shares;
                for (int word = Vocabulary.FirstWord; word < mixed.Length; word++)
                {
                    if (map[word] != Vocabulary.Unknown) mixed[word] += weights[excerpt] * shares[map[word]];
                }
            }
        }

        return mixed;
    }

    /// <summary>The topic with the first pass's words replaced by those that it probably meant, as the other excerpts suggest.</summary>
    public Topic WithWordsMeant(double[] weights, Source background, AutoSettings settings, Job job)
    {
        Vocabulary all = Vocabulary.Union([.. Excerpts.Select(excerpt => excerpt.Unigram.Vocabulary).Distinct()]);
        double[] writtenWeights = [.. weights.Select((weight, k) => k == TextAt ? 0 : weight / (1 - weights[TextAt]))];
        var mishearings = new Mishearings(all, Shares(writtenWeights, all), background, settings.LetterPrice);
        var meant = Unigram.Discounted(all, mishearings.Count(Talk, job), settings.Discount);
        return this with { Excerpts = [.. Excerpts.Select((excerpt, k) => k == TextAt ? excerpt with { Unigram = meant } : excerpt)] };
    }

    /// <summary>One excerpt's share for each running word of the fold's block.</summary>
    private static IEnumerable<double> Predict(Fold fold, int excerpt)
    {
        SentenceList block = fold.Block.Sentences;
        double[] shares = fold.Topic.Excerpts[excerpt].Unigram.Over(block.Vocabulary);
        return Enumerable.Range(0, block.Count).SelectMany(sentence => block.Words(sentence).ToArray()).Select(word => shares[word]);
    }
}
