using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>One way to say a word: its phones, separated by spaces, and its probability among the word's variants if that is known.</summary>
public sealed record Pronunciation(string Word, string Phones, double? Probability);

/// <summary>The words that a recogniser can say, each with one or more pronunciations, the usual one first.</summary>
[Stored("lexicon", 1)]
public sealed class Lexicon : IStorable
{
    private readonly Dictionary<string, List<Pronunciation>> byWord = [];
    private readonly List<string> words = [];

    /// <summary>Keeps the order of the entries, and the first of any that repeat.</summary>
    internal Lexicon(string name, IEnumerable<Pronunciation> entries)
    {
        Name = name;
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
        Phones = string.Join(" ", entry.Phones.Split(' ').Select(phone => phone is [.., >= 'A', >= '0' and <= '2'] ? phone.Substring(0, phone.Length - 1) : phone)),
    }));

    /// <summary>
    /// As <see cref="For"/>. Recognisers drop the words that their lexicon lacks without a sound, so this speaks up, naming
    /// those that are likeliest in <paramref name="model"/>.
    /// </summary>
    internal Lexicon Match(Vocabulary vocabulary, Job job, LanguageModel? model = null)
    {
        Lexicon matching = For(vocabulary);
        string[] missing = [.. vocabulary.GetWords().Except(Vocabulary.Markers).Where(word => !matching.Contains(word) && !ScoringOptions.IsMarker(word))
            .OrderByDescending(word => model?.GetLog10Probability(word))];
        string[] miscased = [.. missing.Where(word => Contains(word.ToLowerInvariant()) || Contains(word.ToUpperInvariant()))];
        if (miscased.Length > matching.WordCount)
        {
            throw new LmAdaptException(
                "ModelCaseMismatch",
                $"The model has its words in another case than the lexicon {Name}, as with '{miscased[0]}', so they cannot be recognised. "
                + "Give both the same case: Import-TextCorpus -Normalize and Import-Lexicon -Normalize make it lower case.");
        }

        if (matching.WordCount == 0) throw new LmAdaptException("LexiconMismatch", $"The lexicon {Name} has no word of the model. Give one for the model's language.");
        if (missing.Length > 0)
        {
            job.Warn(FormattableString.Invariant($"The lexicon {Name} lacks {missing.Length} of the model's words, which cannot be recognised: {string.Join(", ", missing.Take(5))}."));
        }

        return matching;
    }

    /// <summary>The lexicon that matches a model: its words that are here, and its variant tokens with the phones that they carry.</summary>
    internal Lexicon For(Vocabulary vocabulary) => new(Name, vocabulary.GetWords().Except(Vocabulary.Markers).SelectMany(word =>
        !Contains(word) && VariantToken.Phones(word) is { } phones ? [new Pronunciation(word, phones, null)] : GetPronunciations(word)));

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

    private static IEnumerable<Pronunciation> ReadEntries(StoreReader reader)
    {
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            yield return new(reader.ReadString(), reader.ReadString(), reader.ReadDouble() is >= 0 and double probability ? probability : null);
        }
    }
}
