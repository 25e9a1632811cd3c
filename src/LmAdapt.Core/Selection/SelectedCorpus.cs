using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>One amount that was tried on held-out text.</summary>
/// <param name="Fraction">The share of the pool's words.</param>
/// <param name="Perplexity">That of a mixture of the selection's trigram and the in-domain trigram, on the in-domain vocabulary.</param>
/// <param name="NGrams">The size of the selection's trigram.</param>
public sealed record SelectionPoint(double Fraction, long Words, double Perplexity, long NGrams, bool Chosen);

/// <summary>The sentences that a method chose from a pool, each with its score, file and line.</summary>
[Stored("selected-corpus", 1)]
public sealed class SelectedCorpus : Corpus
{
    internal SelectedCorpus(string name, string method, SentenceList sentences, long poolWords, SelectionPoint[] curve)
        : base(name, sentences) =>
        (Method, Sentences, Words, PoolWords, Curve) = (method, sentences.Count, sentences.WordCount, poolWords, Array.AsReadOnly(curve));

    public string Method { get; }

    public int Sentences { get; }

    public long Words { get; }

    public long PoolWords { get; }

    public double Fraction => (double)Words / PoolWords;

    /// <summary>The amounts that were tried; empty without held-out text.</summary>
    public IReadOnlyList<SelectionPoint> Curve { get; }

    internal static SelectedCorpus Of(Corpus pool, string method, SentenceList sentences, SelectionPoint[] curve, Job job) =>
        new($"selection from {pool.Name}", method, sentences, pool.Read(job).WordCount, curve);

    internal static new SelectedCorpus Read(StoreReader reader, int version)
    {
        var corpus = Corpus.Read(reader, 1);
        (string method, long poolWords) = (reader.ReadString(), reader.ReadInt64());
        var curve = new List<SelectionPoint>();
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            curve.Add(new(reader.ReadDouble(), reader.ReadInt64(), reader.ReadDouble(), reader.ReadInt64(), reader.ReadBoolean()));
        }

        return new(corpus.Name, method, corpus.Read(reader.Job), poolWords, [.. curve]);
    }

    private protected override void Write(StoreWriter writer)
    {
        base.Write(writer);
        writer.Write(Method);
        writer.Write(PoolWords);
        writer.Write(Curve.Count);
        foreach (SelectionPoint point in Curve)
        {
            writer.Write(point.Fraction);
            writer.Write(point.Words);
            writer.Write(point.Perplexity);
            writer.Write(point.NGrams);
            writer.Write(point.Chosen);
        }
    }
}
