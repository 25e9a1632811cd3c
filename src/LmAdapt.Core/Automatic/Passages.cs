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

    /// <summary>The tf-idf cosine of each passage with a talk.</summary>
    public double[] Similarities(Talk talk, Job job) => index.Similarities(talk.Vocabulary.Move(talk.Counts, Text.Vocabulary), job);

    /// <summary>The sentences of the passages, most similar passage first.</summary>
    public int[] Order(double[] similarities) => [.. Ranked(similarities).SelectMany(Sentences)];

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
