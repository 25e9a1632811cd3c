using System.Runtime.CompilerServices;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A corpus cut into stretches of one subject, each a vector of (1 + ln tf)·idf, to be ranked by their cosine with a text.</summary>
internal sealed class Passages
{
    // A book is too long to have one subject, and a paragraph too short to show it.
    private const int Shortest = 100, Longest = 400;

    private readonly int[] bounds;
    private readonly (int Word, float Weight)[][] vectors;
    private readonly double[] idf, norms;

    public Passages(SentenceList text, Job job)
    {
        (Text, bounds) = (text, Cut(text));
        vectors = new (int, float)[Count][];
        job.For(Count, 1 << 10, (begin, end) =>
        {
            job.Progress("Indexing", (double)begin / Count);
            var counts = new int[text.Vocabulary.Size];
            for (int passage = (int)begin; passage < end; passage++) vectors[passage] = Vector(passage, counts);
        });
        (idf, norms) = (new double[text.Vocabulary.Size], new double[Count]);
        Weigh();
    }

    public SentenceList Text { get; }

    public int Count => bounds.Length - 1;

    /// <summary>The cosine of each passage with a text, given as counts of the ids of <see cref="Text"/>.</summary>
    public double[] Similarities(double[] counts, Job job)
    {
        double[] query = [.. counts.Select((count, word) => Damp(count) * idf[word])], similarities = new double[Count];
        double norm = Math.Sqrt(query.Sum(weight => weight * weight));
        for (int word = 0; word < query.Length; word++) query[word] *= idf[word];
        job.For(Count, 1 << 10, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long passage = begin; passage < end; passage++)
            {
                double product = 0;
                foreach ((int word, float weight) in vectors[passage]) product += query[word] * weight;
                similarities[passage] = product > 0 ? product / (norm * norms[passage]) : 0;
            }
        });
        return similarities;
    }

    /// <summary>The sentences of the passages, most similar passage first.</summary>
    public int[] Order(double[] similarities) => [.. Ranked(similarities).SelectMany(Sentences)];

    /// <summary>The most similar passages that make up <paramref name="words"/> words, each named by its file and first line.</summary>
    public ChosenDocument[] Describe(double[] similarities, long words) => [.. Ranked(similarities).Select(passage =>
    {
        SentenceList part = Text.Select([.. Sentences(passage)]);
        return new ChosenDocument((part.Documents[0].Origin with { Line = part.Line(0) }).Name, similarities[passage], part.WordCount);
    }).TakeWhile(document => (words -= document.Words) + document.Words > 0)];

    private static int[] Ranked(double[] similarities) => Ranking.Ascending(Array.ConvertAll(similarities, value => -value));

    private IEnumerable<int> Sentences(int passage) => Enumerable.Range(bounds[passage], bounds[passage + 1] - bounds[passage]);

    private static double Damp(double count) => count <= 1 ? count : 1 + (Log10.Of(count) * Log10.Ln10);

    private static int[] Cut(SentenceList text)
    {
        var bounds = new List<int>();
        foreach (Document document in text.Documents)
        {
            for (int sentence = document.First, words = Longest; sentence < document.End; words += text.Words(sentence++).Length)
            {
                if (words < Longest && (words < Shortest || !text.StartsParagraph(sentence))) continue;
                bounds.Add(sentence);
                words = 0;
            }
        }

        return [.. bounds, text.Count];
    }

    // "counts" is all zeros before and after.
    [MethodImpl(Hot.Loop)]
    private (int, float)[] Vector(int passage, int[] counts)
    {
        var words = new List<int>(Longest);
        for (int sentence = bounds[passage]; sentence < bounds[passage + 1]; sentence++)
        {
            foreach (int word in Text.Words(sentence))
            {
                if (word >= Vocabulary.FirstWord && counts[word]++ == 0) words.Add(word);
            }
        }

        var vector = new (int, float)[words.Count];
        for (int i = 0; i < vector.Length; i++) (vector[i], counts[words[i]]) = ((words[i], (float)Damp(counts[words[i]])), 0);
        return vector;
    }

    // The 1 added to the number of passages lets a corpus of one passage be found.
    [MethodImpl(Hot.Loop)]
    private void Weigh()
    {
        foreach ((int Word, float)[] vector in vectors)
        {
            foreach ((int word, _) in vector) idf[word]++;
        }

        foreach (ref double value in idf.AsSpan()) value = value == 0 ? 0 : Log10.Of((Count + 1) / value);
        for (int passage = 0; passage < Count; passage++)
        {
            foreach ((int word, float weight) in vectors[passage]) norms[passage] += weight * idf[word] * weight * idf[word];
            norms[passage] = Math.Sqrt(norms[passage]);
        }
    }
}
