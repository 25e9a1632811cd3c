using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>Clusters the words of a text, and estimates the n-gram of their classes and each word's share of its class.</summary>
internal static class ClassEstimator
{
    public static ClassModel Estimate(Corpus corpus, ClassOptions options, Job job) => Estimate(corpus.Read(job), options, job, corpus.Name);

    public static ClassModel Estimate(SentenceList text, ClassOptions options, Job job, string name = "text")
    {
        NGramTrie? given = options.NGramsOf?.ToBackoff(job).Trie;
        if (given is not null && options.Vocabulary is not null)
        {
            throw new LmAdaptException("ConflictingOptions", "-NGramsOf brings its own vocabulary. Leave out -Vocabulary.");
        }

        WordClasses classes = Learn(text, given?.Vocabulary ?? options.Vocabulary, options, job);
        return classes.ToModel($"classes of {name}", classes.Counts, given ?? NGramsOf(text, options.Order, classes.Words, job));
    }

    /// <param name="vocabulary">The words to cluster; null for those of the text.</param>
    public static WordClasses Learn(SentenceList text, Vocabulary? vocabulary, ClassOptions options, Job job)
    {
        var bigrams = WordBigrams.Count(text, vocabulary, job);
        Vocabulary words = bigrams.Vocabulary;
        int[] classOf = ExchangeClustering.Cluster(bigrams, options, job);
        double[] counts = CountsWithUnseen(bigrams);
        bool hasRareWords = counts.Where((_, word) => classOf[word] == Vocabulary.Unknown).Any(count => count > 0);
        Vocabulary classes = ExchangeClustering.Names(classOf).WithClosure(!hasRareWords);
        SentenceList classText = text.Relabel(classes, Array.ConvertAll(text.Vocabulary.MapTo(words), word => classOf[word]), job);

        // A few hundred classes have no rare unigrams to estimate discounts from, which is no cause for a warning.
        var estimation = new EstimationOptions { Order = options.Order, Smoothing = options.Smoothing, Vocabulary = classes };
        BackoffModel sequence = Estimator.Estimate(classText, estimation, job.Quiet());
        classText.Store.Tokens.Dispose();
        return new(words, classOf, counts, sequence);
    }

    // An unseen word counts half, or less where all of them together would outweigh the words seen once (Good and Turing's bound).
    private static double[] CountsWithUnseen(WordBigrams bigrams)
    {
        double seenOnce = Math.Max(1, bigrams.Counts.Where(count => count <= 1).Sum());
        double unseen = Math.Min(0.5, seenOnce / Math.Max(1, bigrams.Counts.Count(count => count == 0)));
        double[] counts = [.. bigrams.Counts.Select(count => count > 0 ? count : unseen)];
        counts[Vocabulary.Start] = 0;
        if (bigrams.Vocabulary.IsClosed) counts[Vocabulary.Unknown] = 0;
        return counts;
    }

    // By way of a model, so that a closed vocabulary loses its n-grams with unknown words as it does everywhere else.
    private static NGramTrie NGramsOf(SentenceList text, int order, Vocabulary words, Job job) =>
        Estimator.Estimate(text, new() { Order = order, Smoothing = Smoothing.WittenBell, Vocabulary = words }, job.Quiet()).Trie;
}
