using System.Runtime.CompilerServices;
using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>
/// A set of words with their ids: <c>&lt;unk&gt;</c>, <c>&lt;s&gt;</c> and <c>&lt;/s&gt;</c> first, then the rest in the
/// order of their UTF-8 bytes. Any two vocabularies therefore order their common words alike, so sorted n-grams stay sorted.
/// </summary>
/// <remarks>
/// Words are sorted and matched by their keys, in which accents are composed. A word that was read verbatim, as a model's
/// words are, also keeps the spelling that it came in, and is written so.
/// </remarks>
[Stored("vocabulary", WithSpellings)]
public sealed class Vocabulary : IVersioned
{
    internal const int Unknown = 0, Start = 1, End = 2, FirstWord = 3;

    internal static readonly string[] Markers = ["<unk>", "<s>", "</s>"];

    private const int KeysOnly = 1, WithSpellings = 2;

    private readonly PackedWords keys;
    private readonly PackedWords written;
    private WordTable? table;
    private bool? isCharacters;

    /// <param name="written">The same object as <paramref name="keys"/> if every word is written as its key.</param>
    internal Vocabulary(PackedWords keys, PackedWords written, bool isClosed)
    {
        this.keys = keys;
        this.written = written;
        IsClosed = isClosed;
    }

    /// <summary>The number of words, markers included: a model's number of unigrams.</summary>
    public int Count => IsClosed ? Size - 1 : Size;

    /// <summary>Whether <c>&lt;unk&gt;</c> is left out, so that a model gives unknown words no probability.</summary>
    public bool IsClosed { get; }

    /// <summary>The number of ids. <see cref="Unknown"/> has one even in a closed vocabulary.</summary>
    internal int Size => keys.Count;

    internal WordTable Table => table ??= BuildTable();

    int IVersioned.Version => HasSpellings ? WithSpellings : KeysOnly;

    private bool HasSpellings => written != keys;

    // Each word is one character, as in a token model. Two characters are then two words, however alike they look.
    private bool IsCharacters =>
        isCharacters ??= Enumerable.Range(FirstWord, Size - FirstWord).All(id => VocabularyBuilder.IsOneCharacter(keys[id]));

    /// <summary>The word's key.</summary>
    internal string this[int id] => Utf8Text.Encoding.GetString(Spelling(id));

    /// <summary>An open vocabulary of these words and the markers.</summary>
    public static Vocabulary FromWords(IEnumerable<string> words) => Of(words);

    /// <summary>
    /// The word's id: 0 for an unknown word, 1 for <c>&lt;s&gt;</c>, 2 for <c>&lt;/s&gt;</c>, and from 3 for the others.
    /// </summary>
    public int GetId(string word) => IdOf(word);

    /// <summary>The word that has an id, as it is written.</summary>
    public string GetWord(int id) => (uint)id < (uint)Size ? WrittenText(id) : throw new ArgumentOutOfRangeException(nameof(id));

    public bool Contains(string word) =>
        IdOf(word) != Unknown || (!IsClosed && (word == Markers[Unknown] || word == WrittenText(Unknown)));

    /// <summary>The words as they are written, markers first.</summary>
    public IEnumerable<string> GetWords() => Enumerable.Range(Size - Count, Count).Select(WrittenText);

    public override string ToString() => FormattableString.Invariant($"{Count} words");

    internal static Vocabulary Of(IEnumerable<string> words, bool isClosed = false)
    {
        var builder = new VocabularyBuilder();
        foreach (string word in words) builder.Add(word);
        return builder.Build(out _, isClosed);
    }

    /// <summary>
    /// All the words of several vocabularies; closed if all of them are. A word keeps the first spelling that is not its key.
    /// </summary>
    internal static Vocabulary Union(IReadOnlyList<Vocabulary> parts)
    {
        Vocabulary largest = parts.OrderByDescending(part => part.Size).First();
        bool isClosed = parts.All(part => part.IsClosed);
        if (parts.All(largest.Covers)) return largest.WithClosure(isClosed);
        var builder = new VocabularyBuilder();
        foreach (Vocabulary part in parts)
        {
            for (int id = 0; id < part.Size; id++) builder.Add(part, id);
        }

        return builder.Build(out _, isClosed);
    }

    /// <summary>The word's key, for matching.</summary>
    [MethodImpl(Hot.Inline)]
    internal ReadOnlySpan<byte> Spelling(int id) => keys[id];

    /// <summary>The word as it was read, for writing.</summary>
    [MethodImpl(Hot.Inline)]
    internal ReadOnlySpan<byte> Written(int id) => written[id];

    internal string WrittenText(int id) => Utf8Text.Encoding.GetString(Written(id));

    /// <summary>Whether the word is written otherwise than its key.</summary>
    internal bool IsRespelt(int id) => HasSpellings && !written[id].SequenceEqual(keys[id]);

    /// <summary>The words' keys, markers first.</summary>
    internal IEnumerable<string> Keys() => Enumerable.Range(Size - Count, Count).Select(id => this[id]);

    [MethodImpl(Hot.Inline)]
    internal void Prefetch(int id) => written.Prefetch(id);

    /// <summary>The id of the word in any of its spellings, or <see cref="Unknown"/>.</summary>
    internal int IdOf(string word) => IdOf(Utf8Text.Encoding.GetBytes(word));

    /// <inheritdoc cref="IdOf(string)"/>
    internal int IdOf(ReadOnlySpan<byte> word)
    {
        int exact = Table.Find(word);
        if (exact >= 0) return exact;
        byte[]? composed = VocabularyBuilder.Composed(word);
        if (composed is null || (VocabularyBuilder.IsOneCharacter(word) && IsCharacters)) return Unknown;
        return Math.Max(Unknown, Table.Find(composed));
    }

    /// <summary>
    /// For each id here, the id of the same key in <paramref name="target"/>, or <see cref="Unknown"/>. The order is kept.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    internal int[] MapTo(Vocabulary target)
    {
        var map = new int[Size];
        map[Start] = Start;
        map[End] = End;
        for (int id = FirstWord, other = FirstWord; id < Size && other < target.Size;)
        {
            int order = keys == target.keys ? 0 : Spelling(id).SequenceCompareTo(target.Spelling(other));
            if (order == 0) map[id] = other;
            if (order <= 0) id++;
            if (order >= 0) other++;
        }

        return map;
    }

    /// <summary>
    /// As <see cref="MapTo"/>, for scoring a text. Where either side has a word in two spellings, verbatim text finds the one
    /// that it has itself, so the order is not always kept.
    /// </summary>
    internal int[] MatchTo(Vocabulary target)
    {
        int[] map = MapTo(target);
        if (!HasSpellings && !target.HasSpellings) return map;
        for (int id = FirstWord; id < Size; id++)
        {
            if (map[id] == Unknown || IsRespelt(id)) map[id] = target.IdOf(Written(id));
        }

        return map;
    }

    /// <summary>The markers and the words whose id passes the test.</summary>
    internal Vocabulary Where(Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, Size).Where(id => id < FirstWord || keep(id))];
        if (kept.Length == Size) return this;
        var keptKeys = PackedWords.Of(kept.Length, i => keys[kept[i]]);
        PackedWords keptWritten = HasSpellings && kept.Any(IsRespelt)
            ? PackedWords.Of(kept.Length, i => written[kept[i]])
            : keptKeys;
        return new(keptKeys, keptWritten, IsClosed);
    }

    internal Vocabulary WithClosure(bool isClosed) =>
        isClosed == IsClosed ? this : new(keys, written, isClosed) { table = table };

    internal static Vocabulary Read(StoreReader reader, int version)
    {
        bool isClosed = reader.ReadBoolean();
        int size = reader.ReadInt32();
        reader.Require(size >= FirstWord);
        var keys = PackedWords.Read(reader, size);
        return new(keys, version == KeysOnly ? keys : PackedWords.Read(reader, size), isClosed);
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(IsClosed);
        writer.Write(Size);
        keys.Write(writer);
        if (HasSpellings) written.Write(writer);
    }

    // Whether a union with the other would change nothing.
    private bool Covers(Vocabulary other)
    {
        if (other.keys == keys) return true;
        return !other.HasSpellings && Array.IndexOf(other.MapTo(this), Unknown, FirstWord) < 0;
    }

    [MethodImpl(Hot.Loop)]
    private WordTable BuildTable()
    {
        var built = new WordTable(Size);
        for (int id = 0; id < Size; id++) built.Intern(Spelling(id));
        return built;
    }
}
