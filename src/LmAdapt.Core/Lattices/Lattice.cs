using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The word sequences that a recogniser considered for one utterance, as a graph with acoustic scores.</summary>
/// <remarks>Nodes are numbered so that links lead upwards, from 0 to the last. Every link lies on a path, and links are sorted by their first node.</remarks>
[Stored("lattice", 1)]
public sealed class Lattice : IStorable
{
    internal Lattice(string id, Vocabulary vocabulary, LatticeLink[] links, double[] times, LatticeHeader header) =>
        (Id, Vocabulary, Links, Times, Header) = (id, vocabulary, links, times, header);

    /// <summary>The utterance's id.</summary>
    public string Id { get; }

    public int NodeCount => Times.Length;

    public int LinkCount => Links.Length;

    /// <summary>The weight of the language model that the file states, if it does.</summary>
    public double? LmFactor => Header.LmFactor;

    /// <summary>The natural-log score of each word that the file states, if it does.</summary>
    public double? InsertionPenalty => Header.InsertionPenalty;

    public bool HasLmScores => Header.HasLmScores;

    internal Vocabulary Vocabulary { get; }

    internal LatticeLink[] Links { get; }

    /// <summary>Each node's time in seconds, or NaN.</summary>
    internal double[] Times { get; }

    internal LatticeHeader Header { get; }

    public override string ToString() => Id;

    internal static Lattice Read(StoreReader reader, int version)
    {
        string id = reader.ReadString();
        var header = new LatticeHeader(Optional(reader.ReadDouble()), Optional(reader.ReadDouble()), reader.ReadBoolean());
        Vocabulary vocabulary = reader.ReadObject<Vocabulary>();
        double[] times = reader.ReadArray<double>().ToArray();
        LatticeLink[] links = reader.ReadArray<LatticeLink>().ToArray();
        reader.Require(times.Length > 0 && links.All(link => link.From >= 0 && link.From < link.To && link.To < times.Length && link.Word < vocabulary.Size));
        return new(id, vocabulary, links, times, header);

        static double? Optional(double value) => double.IsNaN(value) ? null : value;
    }

    /// <summary>Each word's id in another vocabulary, in time that does not depend on that one's size.</summary>
    internal int[] MapTo(Vocabulary target) =>
        [.. Enumerable.Range(0, Vocabulary.Size).Select(word => Math.Max(Vocabulary.Unknown, target.Table.Find(Vocabulary.Spelling(word))))];

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Id);
        writer.Write(LmFactor ?? double.NaN);
        writer.Write(InsertionPenalty ?? double.NaN);
        writer.Write(HasLmScores);
        writer.WriteObject(Vocabulary);
        writer.WriteArray<double>(Times);
        writer.WriteArray<LatticeLink>(Links);
    }
}

/// <summary>A word, or <see cref="NoWord"/>, between two nodes. Scores are natural logarithms. The fields are stored as they lie.</summary>
internal readonly record struct LatticeLink(int From, int To, int Word, float Language, double Acoustic)
{
    public const int NoWord = -1;

    public bool IsWord => Word >= 0;
}

internal readonly record struct LatticeHeader(double? LmFactor, double? InsertionPenalty, bool HasLmScores);
