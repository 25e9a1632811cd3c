using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>A lexicon, and what it teaches about how the words that it lacks are said.</summary>
[Stored("pronunciation-model", 1)]
public sealed class PronunciationModel : IStorable
{
    /// <summary>Fewer words teach too little to guess from without being asked.</summary>
    internal const int LeastWords = 500;

    private const int WordsPerBatch = 256;

    private readonly Dictionary<string, string> byLowerCase = [];

    private PronunciationModel(Lexicon lexicon, JointSequenceModel sequences)
    {
        Lexicon = lexicon;
        Sequences = sequences;
        foreach (string word in lexicon.GetWords()) byLowerCase.TryAdd(SpellingHabits.Lower(word), word);
        IsUpperCase = 2 * lexicon.GetWords().Count(word => word.Any(char.IsLower)) < lexicon.GetWords().Count(word => word.Any(char.IsUpper));
    }

    public string Name => Lexicon.Name;

    /// <summary>The number of words that it learnt from.</summary>
    public int WordCount => Lexicon.WordCount;

    internal Lexicon Lexicon { get; }

    internal JointSequenceModel Sequences { get; }

    /// <summary>Whether the lexicon writes its words in capitals, which then mark no acronym.</summary>
    internal bool IsUpperCase { get; }

    public override string ToString() => Name;

    internal static PronunciationModel Learn(Lexicon lexicon, Job job)
    {
        (string, string[])[] words = [.. lexicon.Entries
            .Where(entry => Pronouncer.IsSpoken(entry.Word))
            .Select(entry => (SpellingHabits.Lower(entry.Word), entry.Phones.Split(' ')))];
        JointSequenceModel sequences = JointSequenceModel.Learn(words, job) ?? throw new LmAdaptException(
            "InvalidLexicon",
            $"The lexicon {lexicon.Name} has no word whose letters can be paired with its phones. Give one word and its phones a line.");
        return new(lexicon, sequences);
    }

    internal static PronunciationModel Read(StoreReader reader, int version) =>
        new(reader.ReadObject<Lexicon>(), JointSequenceModel.Read(reader));

    /// <summary>The lexicon's pronunciations of the word, in whatever case it has it.</summary>
    internal IReadOnlyList<Pronunciation> Known(string word) =>
        Lexicon.GetPronunciations(Lexicon.Contains(word) ? word : byLowerCase.GetValueOrDefault(SpellingHabits.Lower(word)) ?? word);

    /// <summary>The pronunciations of each word, the likeliest first; none for a word with letters that the lexicon lacks.</summary>
    internal IReadOnlyList<Pronunciation>[] Pronounce(IReadOnlyList<string> words, Job job)
    {
        var results = new IReadOnlyList<Pronunciation>[words.Count];
        job.For(words.Count, WordsPerBatch, (begin, end) =>
        {
            job.Progress("Guessing pronunciations", (double)begin / words.Count);
            var pronouncer = new Pronouncer(this);
            for (long i = begin; i < end; i++) results[i] = pronouncer.Pronounce(words[(int)i]);
        });
        return results;
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(Lexicon);
        Sequences.Write(writer);
    }
}
