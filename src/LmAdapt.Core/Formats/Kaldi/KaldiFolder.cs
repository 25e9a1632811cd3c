namespace LmAdapt.Formats;

/// <summary>
/// Where the language model lies in a Vosk model, a Kaldi lang folder or a graph folder. Paths are relative to <see cref="Root"/>,
/// with forward slashes. Older Vosk models have their graph in the root, and newer ones in <c>graph</c>.
/// </summary>
internal sealed class KaldiFolder
{
    public const string WholeGraph = "HCLG.fst";
    public const string LexiconGraph = "HCLr.fst";
    public const string Grammar = "Gr.fst";
    public const string RescoringFolder = "rescore";
    public const string LangGrammar = "G.fst";

    private const string ConstArpa = "G.carpa";

    private KaldiFolder(string root) => Root = root;

    public string Root { get; }

    /// <summary>The model that has the last word: that for rescoring, if there is one.</summary>
    public string? Model => FirstThatExists($"{RescoringFolder}/{ConstArpa}", ConstArpa) ?? FirstPassModel;

    /// <summary>The model that the decoder's graph holds, and so its lattices.</summary>
    public string? FirstPassModel => FirstThatExists($"graph/{Grammar}", Grammar, $"{RescoringFolder}/{LangGrammar}", LangGrammar);

    /// <summary>The graph into which a model was compiled for good.</summary>
    public string? CompiledGraph => FirstThatExists($"graph/{WholeGraph}", WholeGraph);

    /// <summary>The file that a new model is written to, or null if the recogniser would load none.</summary>
    public string? Replaceable
    {
        get
        {
            // Vosk subtracts rescore/G.fst from its lattices, so that has to stay the model in the graph.
            if (Model == $"{RescoringFolder}/{LangGrammar}") return $"{RescoringFolder}/{ConstArpa}";
            return Model ?? (IsLang ? LangGrammar : null);
        }
    }

    public bool IsLang => Has(SymbolTable.FileName) && (Has("L.fst") || Has("L_disambig.fst"));

    /// <summary>
    /// The folder's layout, or null if it is none of these. A folder that only wraps another, as unzipping leaves it, will do.
    /// </summary>
    public static KaldiFolder? Find(string path)
    {
        var folder = new KaldiFolder(path);
        if (folder.IsRecognized()) return folder;
        string[] entries = [.. Directory.EnumerateFileSystemEntries(path).Where(entry => Path.GetFileName(entry)[0] != '.').Take(2)];
        if (entries.Length != 1 || !Directory.Exists(entries[0])) return null;
        var inner = new KaldiFolder(entries[0]);
        return inner.IsRecognized() ? inner : null;
    }

    public static bool IsConstArpa(string file) => file.EndsWith(ConstArpa, StringComparison.Ordinal);

    public string PathOf(string file) => Path.Combine(Root, file.Replace('/', Path.DirectorySeparatorChar));

    public bool Has(string file) => File.Exists(PathOf(file));

    /// <summary>The error for a folder without the file that is wanted.</summary>
    public LmAdaptException NoModel() => new(
        "NoModelInFolder",
        CompiledGraph is null
            ? "The folder has no Gr.fst, G.fst or G.carpa. Give a whole Vosk model, or the lang folder that holds G.fst."
            : "The language model is compiled into HCLG.fst, where it can be neither read nor replaced. Use a Vosk model that has "
                + "graph/Gr.fst (a small or lgraph one) or a rescore folder, or the lang folder that the graph was made from.",
        Root);

    private bool IsRecognized() =>
        Model is not null || CompiledGraph is not null || IsLang || FirstThatExists($"graph/{LexiconGraph}", LexiconGraph) is not null;

    private string? FirstThatExists(params string[] files) => files.FirstOrDefault(Has);
}
