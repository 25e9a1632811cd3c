using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

// Turns arguments into the engine's objects. All of it runs on the pipeline thread.
public abstract partial class LmCmdlet
{
    private readonly List<Corpus> collected = [];
    private readonly List<string> collectedLines = [];
    private readonly Records collectedRecords = new();
    private object[] boundByArgument = [];

    /// <summary>Whether the value came down the pipeline, where a string is a sentence and not a path.</summary>
    private protected bool IsPiped(Input input) => MyInvocation.ExpectingInput && !boundByArgument.Contains(input);

    /// <summary>The existing files and folders that a string, a file or a location names. A name that exists is never taken as a wildcard.</summary>
    private protected IReadOnlyList<string> ResolvePaths(object item, string expected = "a path")
    {
        if (item is FileSystemInfo file) return [file.FullName];
        if (item is PathInfo location) return [location.ProviderPath];
        string path = item as string ?? Records.PathOf(item) ?? throw Records.WrongType(item, expected);
        string literal = ResolveNewPath(path);
        if (File.Exists(literal) || Directory.Exists(literal)) return [literal];
        try
        {
            string[] matches = WildcardPattern.ContainsWildcardCharacters(path) ? [.. GetResolvedProviderPathFromPSPath(path, out _)] : [];
            return matches.Length > 0 ? [.. matches.OrderBy(match => match, StringComparer.Ordinal)] : throw InputPath.NotFound(literal);
        }
        catch (RuntimeException error) when (error is ItemNotFoundException or WildcardPatternException)
        {
            throw InputPath.NotFound(literal);
        }
    }

    /// <summary>As <see cref="ResolvePaths"/>, with each folder replaced by its files.</summary>
    private protected IReadOnlyList<string> ResolveFiles(object item, string expected = "a path") => [.. ResolvePaths(item, expected).SelectMany(InputPath.Files)];

    /// <summary>As <see cref="ResolvePaths"/>, noting whether the user picked each path out, or gave many at once.</summary>
    private protected IReadOnlyList<GivenPath> ResolveText(object item, bool isPiped, string expected)
    {
        IReadOnlyList<string> paths = ResolvePaths(item, expected);
        bool isAmongOthers = isPiped || paths.Count > 1 || item is FileSystemInfo;
        return [.. paths.Select(path => new GivenPath(path, isAmongOthers))];
    }

    /// <summary>The full file system path of something that need not exist.</summary>
    private protected string ResolveNewPath(string path)
    {
        try
        {
            string full = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            return provider.Name == "FileSystem" ? full : throw new LmAdaptException("NotAFilePath", "This is not a place in the file system.", path);
        }
        catch (Exception error) when (error is SessionStateException or ArgumentException or NotSupportedException)
        {
            throw InputPath.NotFound(path);
        }
    }

    /// <summary>One corpus of everything in the argument. Nothing is read yet.</summary>
    private protected Corpus Open(CorpusInput input)
    {
        var records = new Records();
        foreach (object record in input.Items.Where(Records.IsRecord)) records.Add(record);
        List<Corpus> parts = [.. input.Items.Where(item => !Records.IsRecord(item)).Select(OpenCorpus)];
        if (!records.IsEmpty) parts.Add(records.TakeCorpus(TextOptions.Default));
        return Corpus.Concatenate(parts);
    }

    /// <summary>Call in <see cref="Process"/> with a pipeline parameter; <see cref="Collected"/> is then all of it as one corpus.</summary>
    private protected void Collect(CorpusInput input)
    {
        bool isPiped = IsPiped(input);
        foreach (object item in input.Items)
        {
            if (isPiped && item is string line)
            {
                collectedLines.Add(line);
            }
            else if (Records.IsRecord(item))
            {
                collectedRecords.Add(item);
            }
            else
            {
                CollectLines();
                collected.Add(OpenCorpus(item));
            }
        }
    }

    private protected Corpus Collected()
    {
        CollectLines();
        return Corpus.Concatenate(collected);
    }

    private protected IReadOnlyList<LanguageModel> OpenAll(ModelInput input) => [.. input.Items.SelectMany(OpenModels)];

    private protected LanguageModel Open(ModelInput input) => OpenAll(input) is { Count: 1 } models ? models[0]
        : throw new LmAdaptException("OneModelExpected", $"Expected one model, but '{input}' is not exactly one. Merge-LanguageModel makes one of several.");

    private protected Vocabulary? Open(VocabularyInput? input) =>
        input is null || input.Items.Count == 0 ? null : Vocabulary.Union([.. input.Items.SelectMany(OpenVocabularies)]);

    private void CollectLines()
    {
        if (collectedLines.Count > 0) collected.Add(Corpus.FromLines(collectedLines));
        collectedLines.Clear();
        if (!collectedRecords.IsEmpty) collected.Add(collectedRecords.TakeCorpus(TextOptions.Default));
    }

    private Corpus OpenCorpus(object item) => item switch
    {
        Corpus corpus => corpus,
        ICorpusSource source => source.ToCorpus(),
        _ => OpenFiles(item),
    };

    private Corpus OpenFiles(object item)
    {
        var corpus = Corpus.FromGiven(ResolveText(item, isPiped: false, "a corpus, a transcript or a path"), null);
        corpus.IsTransient = true;
        return corpus;
    }

    private IEnumerable<LanguageModel> OpenModels(object item) => item is LanguageModel model
        ? [model]
        : ResolvePaths(item, "a language model or a path").SelectMany(ModelFile.Find).Select(path => Run(job => ModelFile.Read(path, job)));

    private IEnumerable<Vocabulary> OpenVocabularies(object item) => item switch
    {
        Vocabulary vocabulary => [vocabulary],
        LanguageModel model => [model.Vocabulary],
        Corpus or ICorpusSource => [Run(job => VocabularySelection.Select(OpenCorpus(item), new(), job))],
        _ => ResolveFiles(item, "a vocabulary, a model or a path").Select(path => Run(job => VocabularyFile.Read(path, job))),
    };
}
