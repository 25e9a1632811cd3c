using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>How close one document of a corpus is to a query.</summary>
public sealed class DocumentSimilarity
{
    internal DocumentSimilarity(Corpus corpus, Document document, long words, double similarity) =>
        (Corpus, Document, Words, Similarity) = (corpus, document, words, similarity);

    public string Name => Document.Name;

    /// <summary>The cosine of the tf-idf vectors, from 0 to 1.</summary>
    public double Similarity { get; }

    public long Words { get; }

    public string? Path => Document.Path;

    internal Corpus Corpus { get; }

    internal Document Document { get; }
}
