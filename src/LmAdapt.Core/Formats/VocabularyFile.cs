using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Reads the words of a list, a symbol table, a lexicon or a model, and writes them one a line.</summary>
internal static class VocabularyFile
{
    /// <summary>A list is an open vocabulary, whether it names <c>&lt;unk&gt;</c> or not.</summary>
    public static Vocabulary Read(string path, Job job)
    {
        if (!Directory.Exists(path) && StoreFile.Recognizes(path))
        {
            object stored = StoreFile.Read<object>(path, "a vocabulary", job);
            return stored as Vocabulary ?? (stored as LanguageModel)?.Vocabulary
                ?? throw new LmAdaptException("WrongFileKind", "This LmAdapt file holds neither a vocabulary nor a model.", path);
        }

        if (ModelFile.IsBinaryModel(path, job)) return ModelFile.Read(path, job).Vocabulary;
        var lines = new List<TextLine>();
        foreach (TextLine line in ListFile.ReadLines(path, job))
        {
            string text = line.Text.Trim();
            if (text == @"\data\") return ModelFile.Read(path, job).Vocabulary;
            if (text.Length > 0) lines.Add(line);
        }

        var words = new VocabularyBuilder();
        foreach (string word in WordList.Words(lines, path, job)) words.Add(word);
        return words.Count > Vocabulary.FirstWord ? words.Build(out _) : throw CorpusReader.Empty(path);
    }

    public static void Write(string path, Vocabulary vocabulary, Job job) => AtomicFile.WriteText(path, job, writer =>
    {
        foreach (string word in vocabulary.GetWords()) writer.WriteLine(word);
    });
}
