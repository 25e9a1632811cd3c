using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>All that makes an FST fit the other files of its recogniser: its type, its symbol tables and its labels.</summary>
/// <param name="Header">Only its type and its symbol tables count.</param>
/// <param name="BackoffLabel">The input label of back-off arcs.</param>
internal sealed record FstLayout(FstHeader Header, SymbolTable Words, int BackoffLabel)
{
    /// <summary>For a graph whose input labels were renumbered: the input label for each output label that it had.</summary>
    public IReadOnlyDictionary<int, int>? InputLabels { get; init; }

    public IEnumerable<(string Word, int Label)> AvailableWords =>
        Words.Words.Where(entry => InputLabels?.ContainsKey(entry.Label) ?? true);

    /// <summary>What <c>arpa2fst</c> makes for a <c>words.txt</c>.</summary>
    public static FstLayout ForKaldi(SymbolTable words, Job job)
    {
        if (words.LabelOf(SymbolTable.BackoffSymbol) == SymbolTable.NoLabel)
        {
            string reading = FormattableString.Invariant($"The list lacks #0, so back-off arcs got the free number {words.BackoffLabel}.");
            Guess.Aloud(job, words.Path, reading, "That suits sherpa-onnx. For Kaldi, give the words.txt of a lang folder.");
        }

        return new(new FstHeader(FstHeader.Vector), words, words.BackoffLabel);
    }

    /// <summary>The <c>ngram</c> type, with the words inside it.</summary>
    public static FstLayout ForVosk(SymbolTable words)
    {
        byte[] symbols = words.ToBytes();
        return new(new FstHeader(FstHeader.NGram) { InputSymbols = symbols, OutputSymbols = symbols }, words, SymbolTable.Epsilon);
    }

    /// <summary>The layout of an original. All of it is read, since only that shows whether its word list is the right one.</summary>
    public static FstLayout Of(string original, string? wordFile, Job job) =>
        Read(new ModelSource(original, job) { WordFile = wordFile }, job.Quiet()).Layout;

    /// <summary>Reads an FST's model, and the layout that a file needs to take its place.</summary>
    public static (BackoffModel Model, FstLayout Layout) Read(ModelSource source, Job job)
    {
        using var input = new BinaryInput(source, job);
        FstHeader header = FstHeader.Read(input, job);
        header.RequireModelType(source.Path);
        var kept = new FstHeader(header.Type) { InputSymbols = header.InputSymbols, OutputSymbols = header.OutputSymbols };
        if (header.Type == FstHeader.NGram)
        {
            using var compact = new NGramFstReader(input, job);
            SymbolTable compactWords = WordLists.For(source, header.Words, job);
            return (compact.Read(compactWords), new(kept, compactWords, SymbolTable.Epsilon));
        }

        using ArcTable table = ArcTable.Read(input, header, job);
        SymbolTable words = WordLists.For(source, header.Words, job);
        using var reader = new ArcFstReader(source.Path, table, (int)header.Start, words, job);
        BackoffModel model = reader.Read();
        return (model, new(kept, words, reader.BackoffLabel) { InputLabels = reader.IsRenumbered ? reader.InputLabels : null });
    }

    /// <param name="shownPath">What messages call the file, which may be written in a temporary place.</param>
    public void Write(LanguageModel model, string path, string shownPath, Job job)
    {
        using var automaton = new BackoffAutomaton(WordLabels.Fit(model, AvailableWords, shownPath, job), job);
        AtomicFile.Write(path, job, stream =>
        {
            using var writer = new BinaryWriter(stream, Utf8Text.Encoding, leaveOpen: true);
            if (Header.Type == FstHeader.NGram) new NGramFstWriter(automaton, job).Write(writer, Header);
            else new ArcFstWriter(automaton, this, job).Write(writer);
        });
    }
}
