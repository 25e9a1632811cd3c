using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Word lists: the first field of each line is a word, so counts and Kaldi's symbol numbers may follow it.</summary>
internal static class VocabularyFile
{
    /// <summary>The words of a list, or of a model's file. A list is an open vocabulary, whether it names <c>&lt;unk&gt;</c> or not.</summary>
    public static Vocabulary Read(string path, Job job)
    {
        if (StoreFile.Recognizes(path))
        {
            object stored = StoreFile.Read<object>(path, "a vocabulary", job);
            return stored as Vocabulary ?? (stored as LanguageModel)?.Vocabulary
                ?? throw new LmAdaptException("WrongFileKind", "This LmAdapt file holds neither a vocabulary nor a model.", path);
        }

        var words = new VocabularyBuilder();
        foreach (TextLine line in InputFile.ReadLines(path, null, job))
        {
            string[] fields = line.Text.Split([' ', '\t'], 2, StringSplitOptions.RemoveEmptyEntries);
            if (fields is [@"\data\"]) return ModelFile.Read(path, job).Vocabulary;
            if (fields.Length > 0) words.Add(fields[0]);
        }

        return words.Count > Vocabulary.FirstWord ? words.Build(out _) : throw CorpusReader.Empty(path);
    }

    public static void Write(string path, Vocabulary vocabulary, Job job) => AtomicFile.WriteText(path, job, writer =>
    {
        foreach (string word in vocabulary.GetWords()) writer.WriteLine(word);
    });
}
