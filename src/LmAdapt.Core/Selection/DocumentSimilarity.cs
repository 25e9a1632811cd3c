using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>How close one document of a corpus is to a query.</summary>
[Stored("document-similarity", 1)]
public sealed class DocumentSimilarity : IStorable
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

    internal static DocumentSimilarity Read(StoreReader reader, int version)
    {
        Corpus corpus = reader.ReadObject<Corpus>();
        int first = reader.ReadInt32();
        Document[] found = [.. corpus.Read(reader.Job).Documents.Where(document => document.First == first).Take(1)];
        reader.Require(found.Length == 1);
        return new(corpus, found[0], reader.ReadInt64(), reader.ReadDouble());
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(Corpus);
        writer.Write(Document.First);
        writer.Write(Words);
        writer.Write(Similarity);
    }
}
