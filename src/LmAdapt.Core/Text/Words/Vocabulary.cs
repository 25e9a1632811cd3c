using System.Runtime.CompilerServices;
using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>
/// A set of words with their ids: <c>&lt;unk&gt;</c>, <c>&lt;s&gt;</c> and <c>&lt;/s&gt;</c> first, then the rest in the
/// order of their UTF-8 bytes. Any two vocabularies therefore order their common words alike, so sorted n-grams stay sorted.
/// </summary>
[Stored("vocabulary", 1)]
public sealed class Vocabulary : IStorable
{
    internal const int Unknown = 0, Start = 1, End = 2, FirstWord = 3;

    internal static readonly string[] Markers = ["<unk>", "<s>", "</s>"];

    private readonly byte[] bytes;
    private readonly int[] starts;
    private WordTable? table;

    /// <summary>Takes sorted words, laid end to end and followed by <see cref="WordTable.Slack"/> spare bytes.</summary>
    internal Vocabulary(byte[] bytes, int[] starts, bool isClosed) => (this.bytes, this.starts, IsClosed) = (bytes, starts, isClosed);

    /// <summary>The number of words, markers included: a model's number of unigrams.</summary>
    public int Count => IsClosed ? Size - 1 : Size;

    /// <summary>Whether <c>&lt;unk&gt;</c> is left out, so that a model gives unknown words no probability.</summary>
    public bool IsClosed { get; }

    /// <summary>The number of ids. <see cref="Unknown"/> has one even in a closed vocabulary.</summary>
    internal int Size => starts.Length - 1;

    internal WordTable Table => table ??= BuildTable();

    internal string this[int id] => Utf8Text.Encoding.GetString(Spelling(id));

    /// <summary>An open vocabulary of these words and the markers.</summary>
    public static Vocabulary FromWords(IEnumerable<string> words) => Of(words);

    /// <summary>The word's id: 0 for an unknown word, 1 for <c>&lt;s&gt;</c>, 2 for <c>&lt;/s&gt;</c>, and from 3 for the others.</summary>
    public int GetId(string word) => IdOf(word);

    /// <summary>The word that has an id.</summary>
    public string GetWord(int id) => (uint)id < (uint)Size ? this[id] : throw new ArgumentOutOfRangeException(nameof(id));

    public bool Contains(string word) => IdOf(word) != Unknown || (!IsClosed && word == Markers[Unknown]);

    /// <summary>The words, markers first.</summary>
    public IEnumerable<string> GetWords() => Enumerable.Range(Size - Count, Count).Select(id => this[id]);

    public override string ToString() => FormattableString.Invariant($"{Count} words");

    internal static Vocabulary Of(IEnumerable<string> words, bool isClosed = false)
    {
        var builder = new VocabularyBuilder();
        foreach (string word in words) builder.Add(word);
        return builder.Build(out _, isClosed);
    }

    /// <summary>All the words of several vocabularies; closed if all of them are.</summary>
    internal static Vocabulary Union(IReadOnlyList<Vocabulary> parts)
    {
        Vocabulary largest = parts.OrderByDescending(part => part.Size).First();
        bool isClosed = parts.All(part => part.IsClosed);
        var builder = new VocabularyBuilder();
        foreach (Vocabulary part in parts.Where(part => part != largest))
        {
            int[] map = part.MapTo(largest);
            for (int id = FirstWord; id < part.Size; id++)
            {
                if (map[id] == Unknown) builder.Add(part.Spelling(id));
            }
        }

        if (builder.Count == FirstWord) return largest.WithClosure(isClosed);
        for (int id = FirstWord; id < largest.Size; id++) builder.Add(largest.Spelling(id));
        return builder.Build(out _, isClosed);
    }

    [MethodImpl(Hot.Inline)]
    internal ReadOnlySpan<byte> Spelling(int id) => bytes.AsSpan(starts[id], starts[id + 1] - starts[id]);

    [MethodImpl(Hot.Inline)]
    internal unsafe void Prefetch(int id) => Bits.Prefetch(Unsafe.AsPointer(ref bytes[starts[id]]));

    /// <summary>The word's id, or <see cref="Unknown"/>.</summary>
    internal int IdOf(string word) => Math.Max(Unknown, Table.Find(Utf8Text.Encoding.GetBytes(VocabularyBuilder.Compose(word))));

    /// <summary>For each id here, the same word's id in <paramref name="target"/>, or <see cref="Unknown"/>.</summary>
    [MethodImpl(Hot.Loop)]
    internal int[] MapTo(Vocabulary target)
    {
        var map = new int[Size];
        (map[Start], map[End]) = (Start, End);
        for (int id = FirstWord, other = FirstWord; id < Size && other < target.Size;)
        {
            int order = bytes == target.bytes ? 0 : Spelling(id).SequenceCompareTo(target.Spelling(other));
            if (order == 0) map[id] = other;
            if (order <= 0) id++;
            if (order >= 0) other++;
        }

        return map;
    }

    /// <summary>The markers and the words whose id passes the test.</summary>
    internal Vocabulary Where(Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, Size).Where(id => id < FirstWord || keep(id))];
        if (kept.Length == Size) return this;
        var newStarts = new int[kept.Length + 1];
        for (int i = 0; i < kept.Length; i++) newStarts[i + 1] = newStarts[i] + Spelling(kept[i]).Length;
        var newBytes = new byte[newStarts[kept.Length] + WordTable.Slack];
        for (int i = 0; i < kept.Length; i++) Spelling(kept[i]).CopyTo(newBytes.AsSpan(newStarts[i]));
        return new(newBytes, newStarts, IsClosed);
    }

    internal Vocabulary WithClosure(bool isClosed) => isClosed == IsClosed ? this : new(bytes, starts, isClosed) { table = table };

    [MethodImpl(Hot.Loop)]
    internal static Vocabulary Read(StoreReader reader, int version)
    {
        bool isClosed = reader.ReadBoolean();
        int size = reader.ReadInt32();
        NativeArray<byte> lines = reader.ReadArray<byte>();
        reader.Require(size >= FirstWord && size <= lines.Length / 2 && lines.Length < int.MaxValue);
        var bytes = new byte[lines.Length - size + WordTable.Slack];
        var starts = new int[size + 1];
        int count = 0, length = 0;
        for (long at = 0; at < lines.Length && count < size && length <= lines.Length - size; at++)
        {
            if (lines[at] == '\n') starts[++count] = length;
            else bytes[length++] = lines[at];
        }

        reader.Require(count == size);
        return new(bytes, starts, isClosed);
    }

    void IStorable.Write(StoreWriter writer)
    {
        var lines = new byte[starts[Size] + Size];
        for (int id = 0; id < Size; id++)
        {
            Spelling(id).CopyTo(lines.AsSpan(starts[id] + id));
            lines[starts[id + 1] + id] = (byte)'\n';
        }

        writer.Write(IsClosed);
        writer.Write(Size);
        writer.WriteArray<byte>(lines);
    }

    private WordTable BuildTable()
    {
        var built = new WordTable(Size);
        for (int id = 0; id < Size; id++) built.Intern(Spelling(id));
        return built;
    }
}
