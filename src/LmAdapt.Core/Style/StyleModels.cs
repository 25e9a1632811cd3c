using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>Compares the style of two texts through n-grams of their tags (Van Uytsel et al., section 2.3).</summary>
internal static class StyleModels
{
    // Enough to place every word that matters to style, and few enough to cluster in seconds.
    private const long MostClusteredWords = 1_000_000;

    /// <summary>Both texts with their own tags, the tagger's, or else classes induced from both.</summary>
    public static (TaggedText Background, TaggedText Target) Tag(Corpus background, Corpus target, StyleOptions options, Job job)
    {
        if (options.Tagger is { } tagger) return (tagger.Tag(background, job), tagger.Tag(target, job));
        TaggedText? first = TaggedText.Find(background, TagSet.Specific, job), second = TaggedText.Find(target, TagSet.Specific, job);
        if (first is not null && second is not null) return (first, second);
        if ((first ?? second) is not null)
        {
            job.Warn($"Only {(first is null ? target : background).Name} is tagged, so induced classes are used for both texts. Give -Tagger to tag the other.");
        }

        return Induce(first?.Words ?? background.Read(job), second?.Words ?? target.Read(job), options, job);
    }

    /// <summary>log10 κ for each sentence of the background: its probability under the target's style over that under its own.</summary>
    public static double[] Log10Ratios(TaggedText background, TaggedText target, StyleOptions options, Job job)
    {
        Vocabulary frequent = FrequentWords([background.Words, target.Words], options.FrequentWords, job);
        SentenceList own = background.Pair(frequent, job), other = target.Pair(frequent, job);
        var estimation = new EstimationOptions { Order = options.Order, Vocabulary = Vocabulary.Union([own.Vocabulary, other.Vocabulary]) };
        double[] ratios = Score(other), below = Score(own);
        for (int i = 0; i < ratios.Length; i++) ratios[i] -= below[i];
        own.Store.Tokens.Dispose();
        return ratios;

        double[] Score(SentenceList style) => TextScorer.Sentences(Estimator.Estimate(style.WithWeights(null), estimation, job.Quiet()), own, job);
    }

    private static (TaggedText, TaggedText) Induce(SentenceList background, SentenceList target, StyleOptions options, Job job)
    {
        var bigrams = WordBigrams.Count(SentenceList.Concatenate([Sample(background), Sample(target)], job), null, job);
        int[] classOf = ExchangeClustering.Cluster(bigrams, new() { ClassCount = options.ClassCount }, job);
        Vocabulary classes = ExchangeClustering.Names(classOf);
        return (Classify(background), Classify(target));

        TaggedText Classify(SentenceList text) =>
            new(text, text.Relabel(classes, Array.ConvertAll(text.Vocabulary.MapTo(bigrams.Vocabulary), word => classOf[word]), job));
    }

    // Evenly spaced sentences, so that no seed is needed.
    private static SentenceList Sample(SentenceList text)
    {
        int step = (int)((text.WordCount + MostClusteredWords - 1) / MostClusteredWords);
        return text.WithWeights(null).Select([.. Enumerable.Range(0, text.Count).Where(i => i % step == 0)]);
    }

    // By relative frequency in both texts: the words that mark speech are seldom frequent in a written background.
    private static Vocabulary FrequentWords(SentenceList[] texts, int count, Job job)
    {
        var all = Vocabulary.Union([.. texts.Select(text => text.Vocabulary)]);
        var shares = new double[all.Size];
        foreach (SentenceList text in texts)
        {
            double[] counts = text.WithWeights(null).CountWords(job);
            int[] map = text.Vocabulary.MapTo(all);
            for (int word = 0; word < map.Length; word++) shares[map[word]] += counts[word] / text.WordCount;
        }

        return Vocabulary.Of(Enumerable.Range(Vocabulary.FirstWord, all.Size - Vocabulary.FirstWord).OrderByDescending(word => shares[word]).Take(count).Select(word => all[word]));
    }
}
