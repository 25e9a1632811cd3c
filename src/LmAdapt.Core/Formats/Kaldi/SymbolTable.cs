using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Words and the numbers that stand for them in an FST, which are called labels: a <c>words.txt</c>, or its copy inside an FST.
/// </summary>
internal sealed class SymbolTable
{
    public const int Epsilon = 0;
    public const int NoLabel = -1;
    public const string BackoffSymbol = "#0";
    public const string FileName = "words.txt";

    private const int Magic = 2125658996;
    private const int SmallestEntry = sizeof(int) + sizeof(long);

    private readonly List<(string Word, int Label)> entries = [];
    private readonly Dictionary<string, int> labels = new(StringComparer.Ordinal);

    // Null for a label that several words share.
    private readonly Dictionary<int, string?> words = [];

    private SymbolTable(string? path) => Path = path;

    /// <summary>The file that the table came from; null for a new numbering.</summary>
    public string? Path { get; }

    /// <summary>The words that an arc can stand for, with their labels.</summary>
    public IEnumerable<(string Word, int Label)> Words =>
        entries.Where(entry => entry.Label != Epsilon && !IsReserved(entry.Word) && WordOf(entry.Label) == entry.Word);

    /// <summary>The label of <c>#0</c>. A list of tokens may lack that, and icefall then takes the first free label.</summary>
    public int BackoffLabel => labels.TryGetValue(BackoffSymbol, out int label) ? label : words.Keys.DefaultIfEmpty().Max() + 1;

    /// <summary>
    /// Numbers a model's words as Kaldi's <c>prepare_lang.sh</c> would: in byte order, with the reserved symbols last.
    /// </summary>
    public static SymbolTable Numbering(Vocabulary vocabulary)
    {
        var table = new SymbolTable(null);
        table.Add("<eps>", Epsilon);
        IEnumerable<int> ids = Enumerable.Range(Vocabulary.FirstWord, vocabulary.Size - Vocabulary.FirstWord);
        if (!vocabulary.IsClosed) ids = ids.Prepend(Vocabulary.Unknown);
        IEnumerable<string> spoken = ids.Select(vocabulary.WrittenText).Where(word => word != "<eps>" && !IsReserved(word));
        foreach (string word in spoken.Concat([BackoffSymbol, "<s>", "</s>"])) table.Add(word, table.entries.Count);
        return table;
    }

    public static SymbolTable ReadText(string path, Job job)
    {
        var table = new SymbolTable(path);
        foreach (TextLine line in TextBlock.Lines(InputFile.ReadBlocks(path, null, job, assumeLatin1: true)))
        {
            string[] fields = line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (fields.Length == 0) continue;
            if (fields.Length != 2 || !int.TryParse(fields[1], NumberStyles.None, CultureInfo.InvariantCulture, out int label))
            {
                throw new LmAdaptException(
                    "InvalidWordList",
                    "The line is not a word and its number, as in Kaldi's words.txt. Give the words.txt of the model or graph.",
                    path,
                    line.Number);
            }

            table.Add(fields[0], label);
        }

        return table;
    }

    /// <summary>
    /// Reads a table inside an FST. <paramref name="bytes"/> is the table as it lay, for a new file to carry on unchanged.
    /// </summary>
    public static SymbolTable Read(BinaryInput input, Job job, out byte[] bytes)
    {
        if (input.Read<int>() != Magic) throw input.Damaged("its word table is not where it should be");
        using var copy = new MemoryStream();
        using var writer = new BinaryWriter(copy);
        writer.Write(Magic);
        FstStrings.Write(writer, FstStrings.Read(input));
        writer.Write(input.Read<long>());
        long count = input.Read<long>();
        input.RequireRoom(count, SmallestEntry);
        writer.Write(count);

        var table = new SymbolTable(input.Path);
        for (long i = 0; i < count; i++)
        {
            byte[] word = FstStrings.Read(input);
            long label = input.Read<long>();
            if (label is < 0 or > int.MaxValue) throw input.Damaged("its word table has an impossible number");
            table.Add(Decode(word, input, job), (int)label);
            FstStrings.Write(writer, word);
            writer.Write(label);
        }

        bytes = copy.ToArray();
        return table;
    }

    /// <summary>Whether the symbol has a role in the graph, and is never spoken.</summary>
    public static bool IsReserved(string symbol) => symbol is BackoffSymbol or "<s>" or "</s>";

    public int LabelOf(string word) => labels.TryGetValue(word, out int label) ? label : NoLabel;

    /// <summary>The word, or null if the label stands for none or for several.</summary>
    public string? WordOf(int label) => words.GetValueOrDefault(label);

    /// <summary>
    /// Whether every word that both tables have stands under the same label, and this table has all of the other's.
    /// </summary>
    public bool Covers(SymbolTable other) => other.Words.All(entry => WordOf(entry.Label) == entry.Word);

    public void WriteText(string path, Job job) => AtomicFile.WriteText(path, job, writer =>
    {
        foreach ((string word, int label) in entries) writer.WriteLine(FormattableString.Invariant($"{word} {label}"));
    });

    /// <summary>The table in the form that it has inside an FST.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Magic);
        FstStrings.Write(writer, FileName);
        writer.Write(entries.Max(entry => entry.Label) + 1L);
        writer.Write((long)entries.Count);
        foreach ((string word, int label) in entries)
        {
            FstStrings.Write(writer, word);
            writer.Write((long)label);
        }

        return bytes.ToArray();
    }

    private static string Decode(byte[] word, BinaryInput input, Job job)
    {
        if (word.Length == 0 || word.Any(unit => unit <= ' ')) throw input.Damaged("its word table has an impossible word");
        if (Utf8Text.IsValid(word)) return Utf8Text.Encoding.GetString(word);
        Guess.Aloud(job, input.Path, "Some words are not UTF-8, and were read as Latin-1.", "If they look wrong, copy the file again.");
        return new string(Array.ConvertAll(word, unit => (char)unit));
    }

    // Renumbering for look-ahead composition leaves <s> and </s> on labels that words may have too. The word then counts.
    private void Add(string word, int label)
    {
        entries.Add((word, label));
        labels.TryAdd(word, label);
        if (words.TryAdd(label, word) || IsReserved(word)) return;
        string? earlier = words[label];
        bool replacesEarlier = earlier is not null && (earlier == word || IsReserved(earlier));
        words[label] = replacesEarlier ? word : null;
    }
}
