using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How often some source says each word, as shares that sum to 1 without the markers, and its sentence ends per word.</summary>
internal sealed class Unigram
{
    public Unigram(Vocabulary vocabulary, double[] counts)
    {
        double words = counts.Skip(Vocabulary.FirstWord).Sum(), scale = words > 0 ? 1 / words : 0;
        (Vocabulary, Shares) = (vocabulary, Array.ConvertAll(counts, count => count * scale));
    }

    public Vocabulary Vocabulary { get; }

    public double[] Shares { get; }

    public static Unigram Of(SentenceList text, Job job) => new(text.Vocabulary, text.CountWords(job));

    /// <summary>Values by the ids of one vocabulary as values by those of another; 0 for the words that the first lacks.</summary>
    public static double[] Move(double[] values, Vocabulary from, Vocabulary to) =>
        Array.ConvertAll(to.MapTo(from), id => id == Vocabulary.Unknown ? 0 : values[id]);

    public double[] Over(Vocabulary vocabulary) => Move(Shares, Vocabulary, vocabulary);
}
