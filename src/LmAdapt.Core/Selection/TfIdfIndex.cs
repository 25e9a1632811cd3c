using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>How a word's count in a stretch of text, and the number of stretches that have the word, make its weight.</summary>
internal enum TermWeighting
{
    /// <summary>tf·ln(D/df), as Niesler and Willett define it.</summary>
    Plain,

    /// <summary>(1 + ln tf)·ln((D + 1)/df). One repeated word cannot decide alone, and a text of one stretch can still be found.</summary>
    Damped,
}

/// <summary>
/// Compares stretches of a text, such as its documents, with a query by the cosine of their tf-idf vectors. The vectors are
/// counted anew for each query, since keeping them would take more memory than the text does.
/// </summary>
internal sealed class TfIdfIndex
{
    private const int StretchesPerSlice = 1 << 11;

    private readonly SentenceList text;
    private readonly int[] bounds;
    private readonly TermWeighting weighting;
    private readonly double[] idf;
    private readonly double[] norms;

    /// <param name="bounds">The first sentence of each stretch, and then the number of sentences.</param>
    public TfIdfIndex(SentenceList text, int[] bounds, TermWeighting weighting, Job job)
    {
        this.text = text;
        this.bounds = bounds;
        this.weighting = weighting;
        Frequencies = CountStretches(job);
        double stretches = weighting == TermWeighting.Damped ? Count + 1 : Count;
        idf = Array.ConvertAll(Frequencies, frequency => frequency == 0 || frequency == stretches ? 0 : Log10.Of(stretches / frequency));
        double[] squaredIdf = Array.ConvertAll(idf, value => value * value);
        norms = Array.ConvertAll(SumOverWords(squaredIdf, squareCounts: true, "Indexing", job), Math.Sqrt);
    }

    public int Count => bounds.Length - 1;

    /// <summary>For each word id, the number of stretches that have it. Markers say nothing of a topic, and get 0.</summary>
    public int[] Frequencies { get; }

    /// <summary>The cosine of each stretch with a query, given as counts of the text's word ids.</summary>
    public double[] Similarities(double[] queryCounts, Job job)
    {
        double[] query = [.. queryCounts.Select((count, word) => TermFrequency(count) * idf[word])];
        double queryNorm = Math.Sqrt(query.Sum(weight => weight * weight));
        double[] weights = [.. query.Select((weight, word) => weight * idf[word])];
        double[] products = SumOverWords(weights, squareCounts: false, "Comparing documents", job);
        return [.. products.Select((product, stretch) => product > 0 ? Math.Min(1, product / (queryNorm * norms[stretch])) : 0)];
    }

    [MethodImpl(Hot.Inline)]
    private double TermFrequency(double count) =>
        weighting == TermWeighting.Plain || count <= 1 ? count : 1 + Log10.Ln(count);

    [MethodImpl(Hot.Loop)]
    private int[] CountStretches(Job job)
    {
        var frequencies = new int[text.Vocabulary.Size];
        var lastSeen = new int[text.Vocabulary.Size];
        for (int stretch = 0; stretch < Count; stretch++)
        {
            job.Progress("Counting documents", (double)stretch / Count);
            int end = bounds[stretch + 1];
            for (int sentence = bounds[stretch]; sentence < end; sentence++)
            {
                foreach (int word in text.Words(sentence))
                {
                    frequencies[word] += lastSeen[word] == end ? 0 : 1;
                    lastSeen[word] = end;
                }
            }
        }

        frequencies[Vocabulary.Unknown] = 0;
        return frequencies;
    }

    /// <summary>For each stretch, Σ weights[w]·tf(w) over its distinct words, or Σ weights[w]·tf(w)².</summary>
    private double[] SumOverWords(double[] weights, bool squareCounts, string stage, Job job)
    {
        var sums = new double[Count];
        job.For(Count, StretchesPerSlice, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            var counts = new int[weights.Length];
            var words = new int[weights.Length + 1];
            for (int stretch = (int)begin; stretch < end; stretch++)
            {
                job.Progress(stage, (double)stretch / Count);
                double sum = 0;
                foreach (int word in words.AsSpan(0, CountWords(stretch, counts, words)))
                {
                    double frequency = TermFrequency(counts[word]);
                    sum += weights[word] * (squareCounts ? frequency * frequency : frequency);
                    counts[word] = 0;
                }

                sums[stretch] = sum;
            }
        });
        return sums;
    }

    /// <summary>Adds the stretch's words to counts that are all 0, lists the distinct ones, and gives their number.</summary>
    [MethodImpl(Hot.Loop)]
    private int CountWords(int stretch, int[] counts, int[] words)
    {
        int distinct = 0;
        for (int sentence = bounds[stretch]; sentence < bounds[stretch + 1]; sentence++)
        {
            foreach (int word in text.Words(sentence))
            {
                words[distinct] = word;
                distinct += counts[word] == 0 ? 1 : 0;
                counts[word]++;
            }
        }

        return distinct;
    }
}
