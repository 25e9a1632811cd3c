using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The word sequences that a recogniser considered for one utterance, as a graph with acoustic scores.</summary>
/// <remarks>
/// Nodes are numbered so that links lead upwards, from 0 to the last. Every link lies on a path, and links are sorted by their first node.
/// </remarks>
[Stored("lattice", WithSpellingScores)]
public sealed class Lattice : IVersioned
{
    private const int Plain = 1;
    private const int WithGraphScores = 2;
    private const int WithSpellingScores = 3;

    internal Lattice(string id, Vocabulary vocabulary, LatticeLink[] links, double[] times, LatticeHeader header)
    {
        Id = id;
        Vocabulary = vocabulary;
        Links = links;
        Times = times;
        Header = header;
    }

    /// <summary>The utterance's id.</summary>
    public string Id { get; }

    public int NodeCount => Times.Length;

    public int LinkCount => Links.Length;

    /// <summary>The weight of the language model that the file states or its format implies, if either does.</summary>
    public double? LmFactor => Header.LmFactor;

    /// <summary>The natural-log score of each word that the file states, if it does.</summary>
    public double? InsertionPenalty => Header.InsertionPenalty;

    public bool HasLmScores => Header.HasLmScores;

    internal Vocabulary Vocabulary { get; }

    internal LatticeLink[] Links { get; }

    /// <summary>Each node's time in seconds, or NaN.</summary>
    internal double[] Times { get; }

    internal LatticeHeader Header { get; }

    /// <summary>
    /// For each link, what is left of its LM score without the first pass's model: the lexicon's and the transitions' share.
    /// A new model's score is added to this. Null where the LM score is simply replaced.
    /// </summary>
    internal float[]? Remainders { get; init; }

    int IVersioned.Version => Header.HasSpellingScores ? WithSpellingScores
        : Remainders is not null || Header.HasGraphScores || Header.HasRoughTimes ? WithGraphScores
        : Plain;

    public override string ToString() => Id;

    internal static Lattice Read(StoreReader reader, int version)
    {
        string id = reader.ReadString();
        var header = new LatticeHeader(Optional(reader.ReadDouble()), Optional(reader.ReadDouble()), reader.ReadBoolean());
        Vocabulary vocabulary = reader.ReadObject<Vocabulary>();
        double[] times = reader.ReadArray<double>().ToArray();
        LatticeLink[] links = reader.ReadArray<LatticeLink>().ToArray();
        reader.Require(times.Length > 0 && links.All(IsSound));
        if (version == Plain) return new(id, vocabulary, links, times, header);

        header = header with { HasGraphScores = reader.ReadBoolean(), HasRoughTimes = reader.ReadBoolean() };
        float[]? remainders = reader.ReadBoolean() ? reader.ReadArray<float>().ToArray() : null;
        reader.Require(remainders is null || remainders.Length == links.Length);
        header = header with { HasSpellingScores = version == WithSpellingScores };
        return new(id, vocabulary, links, times, header) { Remainders = remainders };

        bool IsSound(LatticeLink link) => link.From >= 0 && link.From < link.To && link.To < times.Length && link.Word < vocabulary.Size;

        static double? Optional(double value) => double.IsNaN(value) ? null : value;
    }

    /// <summary>Each word's id in another vocabulary, in time that does not depend on that one's size.</summary>
    internal int[] MapTo(Vocabulary target) =>
        [.. Enumerable.Range(0, Vocabulary.Size).Select(word => target.IdOf(Vocabulary.Spelling(word)))];

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Id);
        writer.Write(LmFactor ?? double.NaN);
        writer.Write(InsertionPenalty ?? double.NaN);
        writer.Write(HasLmScores);
        writer.WriteObject(Vocabulary);
        writer.WriteArray<double>(Times);
        writer.WriteArray<LatticeLink>(Links);
        if (((IVersioned)this).Version == Plain) return;

        writer.Write(Header.HasGraphScores);
        writer.Write(Header.HasRoughTimes);
        writer.Write(Remainders is not null);
        if (Remainders is not null) writer.WriteArray<float>(Remainders);
    }
}

/// <summary>
/// A word, or <see cref="NoWord"/>, between two nodes. Scores are natural logarithms. The fields are stored as they lie.
/// </summary>
internal readonly record struct LatticeLink(int From, int To, int Word, float Language, double Acoustic)
{
    public const int NoWord = -1;

    public bool IsWord => Word >= 0;
}

internal readonly record struct LatticeHeader(double? LmFactor, double? InsertionPenalty, bool HasLmScores)
{
    /// <summary>
    /// Whether the LM scores hold more than the model's, so that the model must be subtracted before another is added.
    /// </summary>
    public bool HasGraphScores { get; init; }

    /// <summary>
    /// Whether the built-in decoder wrote the LM scores. Those of its unknown words say how likely each spelling is. One price for
    /// all of them, as &lt;unk&gt; has, would let misspellings beat rare words. The other words are rescored by <see cref="ClipStates"/>.
    /// </summary>
    public bool HasSpellingScores { get; init; }

    /// <summary>Whether the times only show which links compete, and are not to be given out as the times of words.</summary>
    public bool HasRoughTimes { get; init; }
}
