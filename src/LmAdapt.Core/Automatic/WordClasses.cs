using System.Globalization;
using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Word classes and their n-gram, which hold for every talk. Only each word's share of its class follows the talk.</summary>
internal sealed class WordClasses
{
    private const int Passes = 4;

    private readonly Vocabulary words;
    private readonly int[] classOf;
    private readonly BackoffModel sequence;

    public WordClasses(SentenceList text, int count, int order, Job job)
    {
        var bigrams = WordBigrams.Count(text, null, job);
        (words, classOf) = (bigrams.Vocabulary, ExchangeClustering.Cluster(bigrams, new() { ClassCount = count, Iterations = Passes }, job));
        Vocabulary classes = Vocabulary.Of(Enumerable.Range(0, classOf.Max() - Vocabulary.End).Select(number => number.ToString("D4", CultureInfo.InvariantCulture)));
        SentenceList labelled = text.Relabel(classes, Array.ConvertAll(text.Vocabulary.MapTo(words), word => classOf[word]), job);

        // Kneser-Ney's class bigrams are flat, as nearly every class follows every other; a back-off model leans on just those.
        sequence = Estimator.Estimate(labelled, new() { Order = order, Vocabulary = classes, Smoothing = Smoothing.AbsoluteDiscounting }, job);
    }

    /// <summary>The class model over the vocabulary of <paramref name="nGrams"/>. New words join the class of the rare ones.</summary>
    public ClassModel With(double[] shares, NGramTrie nGrams) =>
        new("classes", sequence, Array.ConvertAll(nGrams.Vocabulary.MapTo(words), word => classOf[word]), shares, nGrams);
}
