using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A corpus cut into stretches of one subject, to be ranked by their similarity to a text.</summary>
internal sealed class Passages
{
    // In words. A book is too long to have one subject, and a paragraph too short to show it.
    private const int Shortest = 100;
    private const int Longest = 400;

    private readonly int[] bounds;
    private readonly TfIdfIndex index;

    public Passages(SentenceList text, Job job)
    {
        Text = text;
        bounds = Cut(text);
        index = new(text, bounds, TermWeighting.Damped, job);
    }

    public SentenceList Text { get; }

    public int Count => bounds.Length - 1;

    /// <summary>The tf-idf cosine of each passage with a text, given as counts of the ids of <see cref="Text"/>.</summary>
    public double[] Similarities(double[] counts, Job job) => index.Similarities(counts, job);

    /// <summary>The most similar passages, for each of some ascending numbers of words.</summary>
    public SentenceList[] Tiers(double[] similarities, int[] sizes)
    {
        // In a small corpus the tiers shrink together, so that the widest is still a choice: a third of the whole.
        double scale = Math.Min(1, Text.WordCount / (3.0 * sizes[^1]));
        int[] ranked = Ranked(similarities);
        return Array.ConvertAll(sizes, size => Stretches.Head(Text, bounds, ranked, (long)Math.Ceiling(size * scale)));
    }

    /// <summary>The most similar passages that make up <paramref name="words"/> words, each named by its file and first line.</summary>
    public List<ChosenDocument> Describe(double[] similarities, long words)
    {
        var chosen = new List<ChosenDocument>();
        foreach (int passage in Ranked(similarities))
        {
            if (words <= 0) break;
            SentenceList part = Text.Select([.. Sentences(passage)]);
            StoredDocument origin = part.Documents[0].Origin with { Line = part.Line(0) };
            chosen.Add(new(origin.Name, similarities[passage], part.WordCount));
            words -= part.WordCount;
        }

        return chosen;
    }

    private static int[] Ranked(double[] similarities) => Ranking.Ascending(Array.ConvertAll(similarities, value => -value));

    private static int[] Cut(SentenceList text)
    {
        var bounds = new List<int>();
        foreach (Document document in text.Documents)
        {
            int words = 0;
            for (int sentence = document.First; sentence < document.End; sentence++)
            {
                bool isFull = words >= Longest || (words >= Shortest && text.StartsParagraph(sentence));
                if (isFull || sentence == document.First)
                {
                    bounds.Add(sentence);
                    words = 0;
                }

                words += text.Words(sentence).Length;
            }
        }

        return [.. bounds, text.Count];
    }

    private IEnumerable<int> Sentences(int passage) => Enumerable.Range(bounds[passage], bounds[passage + 1] - bounds[passage]);
}
