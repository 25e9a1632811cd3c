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
            string text = line.Text.Trim(' ', '\t');
            if (text == @"\data\") return ModelFile.Read(path, job).Vocabulary;
            if (text.Length > 0) lines.Add(line);
        }

        var words = new VocabularyBuilder();
        string[] listed = [.. WordList.Words(lines, path, job)];

        // A list with markers is a model's, whose tokens may differ only in their Unicode form.
        bool isVerbatim = listed.Contains(Vocabulary.Markers[Vocabulary.Start]);
        foreach (string word in listed)
        {
            if (isVerbatim) words.AddVerbatim(word);
            else if (!string.IsNullOrWhiteSpace(word)) words.Add(word.Trim());
        }

        return words.Count > Vocabulary.FirstWord ? words.Build(out _) : throw CorpusReader.Empty(path);
    }

    public static void Write(string path, Vocabulary vocabulary, Job job) => AtomicFile.WriteText(path, job, writer =>
    {
        foreach (string word in vocabulary.GetWords()) writer.WriteLine(word);
    });
}
