namespace LmAdapt.Text;

/// <summary>The size of a corpus. <see cref="Types"/> counts its distinct words.</summary>
public sealed class CorpusStatistics
{
    private CorpusStatistics(string name, SentenceList text, Job job)
    {
        (Name, Documents, Sentences, Words) = (name, text.Documents.Count, text.Count, text.WordCount);
        Types = text.WithWeights(null).CountWords(job).Where((count, word) => count > 0 && word != Vocabulary.End).Count();
    }

    public string Name { get; }

    public int Documents { get; }

    public long Sentences { get; }

    public long Words { get; }

    public int Types { get; }

    internal static CorpusStatistics Of(Corpus corpus, Job job) => new(corpus.Name, corpus.Read(job), job);
}
