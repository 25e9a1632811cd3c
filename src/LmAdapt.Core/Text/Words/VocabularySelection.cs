namespace LmAdapt.Text;

public sealed record VocabularyOptions
{
    public int MinCount { get; init; } = 1;

    /// <summary>The most words to keep, markers aside. Of equally frequent words, the first in byte order stay.</summary>
    public int Size { get; init; } = int.MaxValue;

    public bool Closed { get; init; }
}

/// <summary>Chooses the frequent words of a corpus.</summary>
public static class VocabularySelection
{
    public static Vocabulary Select(Corpus corpus, VocabularyOptions options, Job job) => Select(corpus.Read(job), options, job);

    internal static Vocabulary Select(SentenceList text, VocabularyOptions options, Job job)
    {
        double[] counts = text.CountWords(job);
        IEnumerable<int> words = Enumerable.Range(Vocabulary.FirstWord, counts.Length - Vocabulary.FirstWord)
            .Where(word => options.MinCount <= 1 ? counts[word] > 0 : counts[word] >= options.MinCount);
        var kept = new bool[counts.Length];
        foreach (int word in options.Size < counts.Length ? words.OrderByDescending(word => counts[word]).Take(options.Size) : words) kept[word] = true;
        return text.Vocabulary.Where(word => kept[word]).WithClosure(options.Closed);
    }
}
