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

    /// <summary>Whether a cmdlet made it of paths, so that no user holds it and its tokens need not be kept.</summary>
    internal bool IsTransient { get; set; }

    internal bool IsRead => sentences.Known is not null;

    /// <summary>The corpus of some files and folders. A file in a folder that cannot be read as text is left out, with a warning.</summary>
    public static Corpus FromFiles(IEnumerable<string> paths, TextOptions? options = null) =>
        FromGiven([.. paths.Select(path => new GivenPath(path, IsAmongOthers: false))], options);

    /// <summary>The corpus of some lines of text.</summary>
    public static Corpus FromLines(IEnumerable<string> lines, TextOptions? options = null, string name = "text")
    {
        options?.Check();
        TextLine[] numbered = [.. lines.SelectMany(line => line.Split('\n')).Select((line, index) => new TextLine(index + 1, line))];
        return new(name, [TextSource.OfLines(name, null, numbered, options ?? TextOptions.Default)]);
    }

    public override string ToString() => Name;

    internal static Corpus FromGiven(IReadOnlyList<GivenPath> paths, TextOptions? options)
    {
        options ??= TextOptions.Default;
        options.Check();
        var sources = new List<TextSource>();
        var names = new List<string>();
        foreach (GivenPath given in paths)
        {
            string path = Path.GetFullPath(given.Path);
            bool isAmongOthers = given.IsAmongOthers || Directory.Exists(path);
            names.Add(new DirectoryInfo(path).Name);
            IEnumerable<string> files = InputPath.Files(path).Where(file => file == path || !IsOfficeLock(file));
            sources.AddRange(files.Select(file => TextSource.OfFile(file, options, isAmongOthers)));
        }

        // One file of several that came down a pipeline may be empty, as one in a folder may.
        bool isEmpty = sources.TrueForAll(source => new FileInfo(source.Path!).Length == 0);
        if (isEmpty && paths is not [{ IsAmongOthers: true }]) throw CorpusReader.Empty(sources.FirstOrDefault()?.Path);
        return new(NameOf([.. names]), sources);
    }

    internal static Corpus Concatenate(IReadOnlyList<Corpus> parts)
    {
        if (parts.Count == 1) return parts[0];
        if (parts.Count == 0) throw CorpusReader.Empty(null);
        string name = NameOf([.. parts.Select(part => part.Name)]);
        return parts.All(part => part.Sources is not null && !part.IsRead)
            ? new(name, [.. parts.SelectMany(part => part.Sources!)]) { IsTransient = parts.All(part => part.IsTransient) }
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

    // Word and PowerPoint keep such a file beside each document that is open.
    private static bool IsOfficeLock(string path) => Path.GetFileName(path).StartsWith("~$", StringComparison.Ordinal);

    private static string NameOf(string[] names) =>
        names.Length <= 3 ? string.Join(", ", names) : FormattableString.Invariant($"{names[0]} and {names.Length - 1} more");
}

/// <summary>A file or folder, and whether the user gave it as one of many, by a wildcard or down the pipeline.</summary>
internal readonly record struct GivenPath(string Path, bool IsAmongOthers);

/// <summary>Something that can stand wherever a corpus is expected, such as a transcript.</summary>
internal interface ICorpusSource
{
    Corpus ToCorpus();
}
