using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How often some source says each word, as shares that sum to 1 without the markers, and its sentence ends per word.</summary>
internal sealed class Unigram
{
    public Unigram(Vocabulary vocabulary, double[] counts)
    {
        double words = counts.Skip(Vocabulary.FirstWord).Sum();
        double scale = words > 0 ? 1 / words : 0;
        Vocabulary = vocabulary;
        Shares = Array.ConvertAll(counts, count => count * scale);
    }

    public Vocabulary Vocabulary { get; }

    public double[] Shares { get; }

    public static Unigram Of(SentenceList text, Job job) => new(text.Vocabulary, text.CountWords(job));

    /// <summary>The shares after up to <paramref name="discount"/> is taken off each count.</summary>
    public static Unigram Discounted(Vocabulary vocabulary, double[] counts, double discount) =>
        new(vocabulary, Array.ConvertAll(counts, count => count - (discount * Math.Min(count, 1))));

    /// <summary>The shares by the ids of another vocabulary.</summary>
    public double[] Over(Vocabulary vocabulary) => Vocabulary.Move(Shares, vocabulary);
}
