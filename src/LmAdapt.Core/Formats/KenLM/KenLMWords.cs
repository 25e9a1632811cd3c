using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Finds the words of a KenLM binary, and proves each by the hash that the file has for its id.</summary>
internal static class KenLMWords
{
    public static ReadOnlySpan<byte> Unknown => "<unk>"u8;

    /// <param name="end">Where the n-grams end.</param>
    /// <param name="hashes">By id. Id 0 is the unknown word, which has none.</param>
    public static FileWords Read(
        ModelSource source, NativeArray<byte> file, KenLMHeader header, long end, ulong[] hashes, Job job)
    {
        if (!header.HasWords) return FromList(source, hashes, job);
        var words = FileWords.Read(source, file, end, hashes.Length);
        if (!words[0].SequenceEqual(Unknown)) throw source.Damaged("its words do not begin where its header implies");
        for (int id = 1; id < hashes.Length; id++)
        {
            if (KenLMHash.OfWord(words[id]) != hashes[id]) throw source.Damaged($"its word number {id} does not match its hash");
        }

        return words;
    }

    /// <summary>
    /// Refuses a file that is too short for its header. Coqui's scorers have more after the n-grams, and no words.
    /// </summary>
    public static void RequireLength(ModelSource source, NativeArray<byte> file, long end)
    {
        if (file.Length < end) throw source.Damaged($"it is cut short, with {file.Length} bytes where its header needs {end}");
    }

    /// <summary>The list that ends a file. KenLM has one spelling of the unknown word.</summary>
    public static byte[] ToBytes(Vocabulary vocabulary, int[] fileWords) =>
        PackedWords.Of(fileWords.Length, id => id == 0 ? Unknown : vocabulary.Written(fileWords[id])).Join(0);

    /// <summary>The length of <see cref="ToBytes"/>.</summary>
    public static long ByteCount(Vocabulary vocabulary) =>
        Enumerable.Range(0, vocabulary.Size).Sum(id => vocabulary.Written(id).Length + 1L);

    private static FileWords FromList(ModelSource source, ulong[] hashes, Job job)
    {
        if (source.WordFile is null && source.Words is null)
        {
            throw new LmAdaptException(
                "VocabularyNeeded",
                "This KenLM binary was built without its words. Read it with Import-LanguageModel -Vocabulary, "
                + "giving the word list, the lexicon or the text that it was built from.",
                source.Path);
        }

        WordTable candidates = Candidates(source, job);
        var byHash = new Dictionary<ulong, int>(candidates.Count);
        for (int i = 0; i < candidates.Count; i++) byHash[KenLMHash.OfWord(candidates[i])] = i;
        int lacking = hashes.Skip(1).Count(hash => !byHash.ContainsKey(hash));
        if (lacking == 0) return new(PackedWords.Of(hashes.Length, id => id == 0 ? Unknown : candidates[byHash[hashes[id]]]));
        throw new LmAdaptException(
            "WrongVocabulary",
            $"{source.WordFile ?? "The vocabulary"} lacks {lacking} of the model's {hashes.Length} words, "
            + "and a hash cannot be turned back "
            + "into its word. Give Import-LanguageModel -Vocabulary the list or the text that the model was built from.",
            source.Path);
    }

    // Words that the model does not have do no harm, so every field of a file is tried, whatever the file's layout.
    private static WordTable Candidates(ModelSource source, Job job)
    {
        WordTable candidates = VocabularyBuilder.NewTable();
        Vocabulary? given = source.Words;
        if (source.WordFile is { } path && ModelFile.IsBinaryModel(path, job)) given = ModelFile.Read(path, job).Vocabulary;
        if (given is not null)
        {
            for (int id = 0; id < given.Size; id++) candidates.Intern(given.Written(id));
            return candidates;
        }

        foreach (TextBlock block in InputFile.ReadBlocks(source.WordFile!, null, job))
        {
            using (block) AddFields(block.Bytes, candidates);
        }

        return candidates;
    }

    [MethodImpl(Hot.Loop)]
    private static void AddFields(ReadOnlySpan<byte> lines, WordTable candidates)
    {
        for (int end; (end = lines.IndexOfAny((byte)' ', (byte)'\t', (byte)'\n')) >= 0; lines = lines.Slice(end + 1))
        {
            if (end > 0) candidates.Intern(lines.Slice(0, end));
        }
    }
}
