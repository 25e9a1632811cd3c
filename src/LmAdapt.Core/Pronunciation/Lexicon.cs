using LmAdapt.Storage;

namespace LmAdapt.Speech;

/// <summary>One way to say a word: its phones, separated by spaces, and its probability among the word's variants if that is known.</summary>
public sealed record Pronunciation(string Word, string Phones, double? Probability);

/// <summary>The words that a recogniser can say, each with one or more pronunciations, the usual one first.</summary>
[Stored("lexicon", 1)]
public sealed class Lexicon : IStorable
{
    private readonly Dictionary<string, List<Pronunciation>> byWord = [];
    private readonly List<string> words = [];
    private readonly Once<PronunciationModel> learnt;

    /// <summary>Keeps the order of the entries, and the first of any that repeat.</summary>
    internal Lexicon(string name, IEnumerable<Pronunciation> entries)
    {
        Name = name;
        learnt = new(job => PronunciationModel.Learn(this, job));
        foreach (Pronunciation entry in entries)
        {
            if (!byWord.TryGetValue(entry.Word, out List<Pronunciation>? variants))
            {
                byWord.Add(entry.Word, variants = new(1));
                words.Add(entry.Word);
            }

            if (variants.Exists(known => known.Phones == entry.Phones)) continue;
            variants.Add(entry);
            PronunciationCount++;
        }
    }

    public string Name { get; }

    public int WordCount => words.Count;

    public int PronunciationCount { get; }

    internal IEnumerable<Pronunciation> Entries => words.SelectMany(word => byWord[word]);

    public bool Contains(string word) => byWord.ContainsKey(word);

    public IEnumerable<string> GetWords() => words.AsReadOnly();

    /// <summary>The word's pronunciations; none if the lexicon lacks it.</summary>
    public IReadOnlyList<Pronunciation> GetPronunciations(string word) => (byWord.GetValueOrDefault(word) ?? []).AsReadOnly();

    public override string ToString() => Name;

    internal static Lexicon Read(StoreReader reader, int version) => new(reader.ReadString(), [.. ReadEntries(reader)]);

    internal static Lexicon Concatenate(IReadOnlyList<Lexicon> parts) =>
        parts.Count == 1 ? parts[0] : new(string.Join(", ", parts.Select(part => part.Name)), parts.SelectMany(part => part.Entries));

    /// <summary>The words in lower case, and the phones without CMUdict's stress digits.</summary>
    internal Lexicon Normalized() => new(Name, Entries.Select(entry => entry with
    {
        Word = entry.Word.ToLowerInvariant(),
        Phones = string.Join(" ", entry.Phones.Split(' ').Select(WithoutStress)),
    }));

    /// <summary>What the lexicon teaches about other words. It is learnt once.</summary>
    internal PronunciationModel Learnt(Job job) => learnt.Get(job);

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Name);
        writer.Write(PronunciationCount);
        foreach (Pronunciation entry in Entries)
        {
            writer.Write(entry.Word);
            writer.Write(entry.Phones);
            writer.Write(entry.Probability ?? -1);
        }
    }

    private static string WithoutStress(string phone) => phone is [.., >= 'A', >= '0' and <= '2'] ? phone.Substring(0, phone.Length - 1) : phone;

    private static IEnumerable<Pronunciation> ReadEntries(StoreReader reader)
    {
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            string word = reader.ReadString();
            string phones = reader.ReadString();
            double probability = reader.ReadDouble();
            yield return new(word, phones, probability >= 0 ? probability : null);
        }
    }
}
