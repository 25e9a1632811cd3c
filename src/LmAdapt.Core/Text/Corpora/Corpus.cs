using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>Documents of sentences, optionally weighted. Files are read when the corpus is first used, and once only.</summary>
[Stored("corpus", 1)]
public class Corpus : IStorable
{
    private readonly Once<SentenceList> sentences;

    internal Corpus(string name, SentenceList sentences)
        : this(name, _ => sentences)
    {
    }

    internal Corpus(string name, IReadOnlyList<TextSource> sources)
        : this(name, job => new SentenceList(CorpusReader.Read(sources, job))) => Sources = sources;

    internal Corpus(string name, Func<Job, SentenceList> read) => (Name, sentences) = (name, new(read));

    public string Name { get; }

    /// <summary>What the corpus is the whole of, for readers that stream it; null for a selection or a weighted corpus.</summary>
    internal IReadOnlyList<TextSource>? Sources { get; }

    /// <summary>The corpus of some files and folders.</summary>
    public static Corpus FromFiles(IEnumerable<string> paths, TextOptions? options = null)
    {
        string[] given = [.. paths.Select(Path.GetFullPath)], files = [.. given.SelectMany(InputPath.Files)];
        if (files.All(file => new FileInfo(file).Length == 0)) throw CorpusReader.Empty(files.FirstOrDefault());
        return new(
            NameOf([.. given.Select(path => new DirectoryInfo(path).Name)]),
            [.. files.Select(file => TextSource.OfFile(file, options ?? TextOptions.Default))]);
    }

    /// <summary>The corpus of some lines of text.</summary>
    public static Corpus FromLines(IEnumerable<string> lines, TextOptions? options = null, string name = "text")
    {
        TextLine[] numbered = [.. lines.SelectMany(line => line.Split('\n')).Select((line, index) => new TextLine(index + 1, line))];
        return new(name, [TextSource.OfLines(name, null, numbered, options ?? TextOptions.Default)]);
    }

    public override string ToString() => Name;

    internal static Corpus Concatenate(IReadOnlyList<Corpus> parts)
    {
        if (parts.Count == 1) return parts[0];
        if (parts.Count == 0) throw CorpusReader.Empty(null);
        string name = NameOf([.. parts.Select(part => part.Name)]);
        return parts.All(part => part.Sources is not null && part.sentences.Known is null)
            ? new(name, [.. parts.SelectMany(part => part.Sources!)])
            : new(name, job => SentenceList.Concatenate([.. parts.Select(part => part.Read(job))], job));
    }

    internal static Corpus Read(StoreReader reader, int version) => new(reader.ReadString(), StoredSentences.Read(reader));

    internal SentenceList Read(Job job) => sentences.Get(job);

    void IStorable.Write(StoreWriter writer) => Write(writer);

    /// <summary>A derived class, which needs a stored kind of its own, adds what it knows after this.</summary>
    private protected virtual void Write(StoreWriter writer)
    {
        writer.Write(Name);
        StoredSentences.Write(writer, Read(writer.Job));
    }

    private static string NameOf(string[] names) =>
        names.Length <= 3 ? string.Join(", ", names) : FormattableString.Invariant($"{names[0]} and {names.Length - 1} more");
}

/// <summary>Something that can stand wherever a corpus is expected, such as a transcript.</summary>
internal interface ICorpusSource
{
    Corpus ToCorpus();
}
