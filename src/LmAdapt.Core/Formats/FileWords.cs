using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// A binary model's words in the order of the file's own ids, as KenLM and Sphinx keep them: each ended by NUL.
/// </summary>
internal sealed class FileWords(PackedWords words)
{
    public int Count => words.Count;

    public ReadOnlySpan<byte> this[int id] => words[id];

    /// <summary>
    /// Reads exactly <paramref name="count"/> words, which fill the file from <paramref name="start"/> to its end.
    /// </summary>
    public static FileWords Read(ModelSource source, NativeArray<byte> file, long start, long count)
    {
        long length = file.Length - start;
        if (length > int.MaxValue || count > length / 2) throw source.Damaged("it does not end with its list of words");
        byte[] bytes = file.Slice(start, (int)length).ToArray();
        GC.KeepAlive(file);
        var starts = new int[count + 1];
        for (int id = 0; id < count; id++)
        {
            int end = Array.IndexOf(bytes, (byte)0, starts[id]);
            if (end < 0) throw source.Damaged($"it is cut short, after {id} of its {count} words");
            ReadOnlySpan<byte> word = bytes.AsSpan(starts[id], end - starts[id]);
            if (word.IsEmpty || word.IndexOfAny(" \t\r\n"u8) >= 0)
            {
                throw source.Damaged($"its word number {id} is empty or holds a space");
            }

            starts[id + 1] = end + 1;
        }

        if (starts[count] != length) throw source.Damaged($"there is more after the last of its {count} words");
        return new(PackedWords.Of((int)count, id => bytes.AsSpan(starts[id], starts[id + 1] - starts[id] - 1)));
    }

    /// <summary>
    /// The order to write a vocabulary's ids in, from <paramref name="firstId"/> up. The words of an <paramref name="original"/>
    /// come first and in its order, so that they keep their numbers.
    /// </summary>
    public static int[] Order(Vocabulary vocabulary, int firstId, FileWords? original)
    {
        IEnumerable<int> kept = Enumerable.Range(0, original?.Count ?? 0)
            .Select(id => (Known: vocabulary.IdOf(original![id]), IsUnknown: IsUnknown(original[id])))
            .Where(word => word.Known >= firstId && (word.Known != Vocabulary.Unknown || word.IsUnknown))
            .Select(word => word.Known);
        return [.. kept.Concat(Enumerable.Range(firstId, vocabulary.Size - firstId)).Distinct()];
    }

    public static FileWords Of(Vocabulary vocabulary, int[] order) =>
        new(PackedWords.Of(order.Length, id => vocabulary.Written(order[id])));

    public byte[] ToBytes() => words.Join(0);

    /// <summary>
    /// The vocabulary, which is closed if it has no unknown word, and in <paramref name="ids"/> its id for each of the file's.
    /// </summary>
    public Vocabulary ToVocabulary(ModelSource source, Job job, out int[] ids)
    {
        var builder = new VocabularyBuilder();
        ids = new int[Count];
        int notUtf8 = 0;
        for (int id = 0; id < Count; id++)
        {
            ids[id] = builder.AddVerbatim(words[id]);
            if (!Utf8Text.IsValid(words[id])) notUtf8++;
        }

        int markers = ids.Count(id => id < Vocabulary.FirstWord);
        if (builder.Count - Vocabulary.FirstWord != Count - markers) throw source.Damaged("its list of words has a word twice");
        if (notUtf8 > 0)
        {
            job.Warn($"{source.Path}: {notUtf8} words are not UTF-8. They keep their bytes, and no text will match them.");
        }

        Vocabulary vocabulary = builder.Build(out int[] finalIds, isClosed: Array.IndexOf(ids, Vocabulary.Unknown) < 0);
        for (int id = 0; id < Count; id++) ids[id] = finalIds[ids[id]];
        return vocabulary;
    }

    private static bool IsUnknown(ReadOnlySpan<byte> word) => word.SequenceEqual("<unk>"u8) || word.SequenceEqual("<UNK>"u8);
}
