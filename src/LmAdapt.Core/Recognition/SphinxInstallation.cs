namespace LmAdapt.Speech;

/// <summary>Finds the English models that come with PocketSphinx.</summary>
internal static class SphinxInstallation
{
    public const string ProgramName = "pocketsphinx_batch";
    public const string AcousticModel = "en-us";
    public const string Dictionary = "cmudict-en-us.dict";
    public const string LanguageModel = "en-us.lm.bin";

    private static readonly string[] SystemFolders =
        ["/usr/share/pocketsphinx/model/en-us", "/usr/local/share/pocketsphinx/model/en-us"];

    // From the program's folder, once it is installed and where it was built.
    private static readonly string[] NearbyFolders = ["../share/pocketsphinx/model/en-us", "../model/en-us"];

    private static readonly object DictionaryLock = new();
    private static (FileStamp Stamp, Lexicon Lexicon)? lastDictionary;

    /// <summary>It is kept while its file stays the same, because learning its pronunciations again would take seconds.</summary>
    public static Lexicon ReadDictionary(string program, Job job)
    {
        var file = new FileInfo(Require(Dictionary, program, "-Lexicon"));
        var stamp = new FileStamp(file.FullName, file.Length, file.LastWriteTimeUtc);
        lock (DictionaryLock)
        {
            if (lastDictionary is { } last && last.Stamp == stamp) return last.Lexicon;
            Lexicon lexicon = LexiconFile.Read(file.FullName, job, LexiconFormat.Cmu);
            lastDictionary = (stamp, lexicon);
            return lexicon;
        }
    }

    /// <summary>One of the files above, from the program's own installation if it has it; null if it is nowhere.</summary>
    public static string? Find(string name, string? program)
    {
        string? home = Path.GetDirectoryName(program ?? ChildProcess.Find(ProgramName));
        IEnumerable<string> nearby = home is null ? [] : NearbyFolders.Select(folder => Path.Combine(home, folder));
        return nearby.Concat(SystemFolders)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, name)))
            .FirstOrDefault(path => File.Exists(path) || Directory.Exists(path));
    }

    /// <param name="parameter">What the user can give instead.</param>
    public static string Require(string name, string program, string parameter) => Find(name, program) ?? throw new LmAdaptException(
        "AcousticModelNotFound",
        $"PocketSphinx's English model is not installed. Install it with 'apt install pocketsphinx-en-us', or give {parameter}.");

    private readonly record struct FileStamp(string Path, long Length, DateTime Written);
}
