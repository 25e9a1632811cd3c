using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace LmAdapt.Text;

/// <summary>
/// Collects words under provisional ids and sorts them into a <see cref="Vocabulary"/>. This is the one place where
/// spellings are made equal: accents are composed, and <c>&lt;UNK&gt;</c> is <c>&lt;unk&gt;</c>.
/// </summary>
/// <param name="capacity">The number of words to expect.</param>
internal sealed class VocabularyBuilder(int capacity = 64)
{
    // Every character that composition can change lies at U+0300 or above, whose UTF-8 starts with this byte or a higher one.
    private const byte FirstCombiningLead = 0xCC;

    private readonly WordTable table = NewTable(capacity);

    // By provisional id: the composed forms of verbatim words that are not composed, and the spellings that came with keys.
    private readonly Dictionary<int, byte[]> composedForms = [];
    private readonly Dictionary<int, byte[]> spellings = [];
    private bool hasLowerCaseUnknown;

    public int Count => table.Count;

    private static ReadOnlySpan<byte> UpperCaseUnknown => "<UNK>"u8;

    /// <summary>A table that gives the three markers their fixed ids.</summary>
    public static WordTable NewTable(int capacity = 64)
    {
        var table = new WordTable(capacity);
        foreach (string marker in Vocabulary.Markers) table.Intern(marker);
        return table;
    }

    public static string Compose(string word)
    {
        try
        {
            return word.Normalize(NormalizationForm.FormC);
        }
        catch (ArgumentException)
        {
            // Unassigned code points have no normal form.
            return word;
        }
    }

    /// <summary>The word with its accents composed, or null if that changes nothing.</summary>
    [MethodImpl(Hot.Loop)]
    public static byte[]? Composed(ReadOnlySpan<byte> word)
    {
        foreach (byte unit in word)
        {
            if (unit < FirstCombiningLead) continue;
            string text = Utf8Text.Encoding.GetString(word);
            string composed = Compose(text);
            return composed == text || !Utf8Text.IsValid(word) ? null : Utf8Text.Encoding.GetBytes(composed);
        }

        return null;
    }

    public static bool IsOneCharacter(ReadOnlySpan<byte> word)
    {
        const int ContinuationMask = 0xC0, Continuation = 0x80;
        foreach (byte unit in word.Slice(1))
        {
            if ((unit & ContinuationMask) != Continuation) return false;
        }

        return true;
    }

    /// <summary>
    /// The provisional id of a word of running text, whose spellings are all one word. Markers have their final ids.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public int Add(ReadOnlySpan<byte> word)
    {
        if (word.IsEmpty || word.SequenceEqual(UpperCaseUnknown)) return Vocabulary.Unknown;
        return Composed(word) is { } composed ? table.Intern(composed) : table.Intern(word);
    }

    /// <summary>The id that a vocabulary has for a word of running text, by the rules of <see cref="Add(ReadOnlySpan{byte})"/>.</summary>
    public static int FindRunningWord(ReadOnlySpan<byte> word, Vocabulary vocabulary) =>
        word.SequenceEqual(UpperCaseUnknown) ? Vocabulary.Unknown : vocabulary.IdOf(Composed(word) ?? word);

    /// <summary>Whether running text would keep each of a vocabulary's keys as it is, so that a match needs no second look.</summary>
    [MethodImpl(Hot.Loop)]
    public static bool HasOnlyRunningWords(Vocabulary vocabulary)
    {
        for (int id = Vocabulary.FirstWord; id < vocabulary.Size; id++)
        {
            ReadOnlySpan<byte> key = vocabulary.Spelling(id);
            if (key.SequenceEqual(UpperCaseUnknown) || Composed(key) is not null) return false;
        }

        return true;
    }

    public int Add(string word) => Add(Utf8Text.Encoding.GetBytes(word));

    /// <summary>The provisional id of another vocabulary's word, which keeps its key and its spelling.</summary>
    public int Add(Vocabulary source, int id)
    {
        int added = table.Intern(source.Spelling(id));
        if (source.IsRespelt(id)) spellings.TryAdd(added, source.Written(id).ToArray());
        return added;
    }

    /// <summary>The provisional id of a word that keeps its spelling, and stays apart from its other spellings.</summary>
    [MethodImpl(Hot.Loop)]
    public int AddVerbatim(ReadOnlySpan<byte> word)
    {
        if (word.IsEmpty) return Vocabulary.Unknown;
        if (word.SequenceEqual(UpperCaseUnknown))
        {
            spellings[Vocabulary.Unknown] = word.ToArray();
            return Vocabulary.Unknown;
        }

        int id = table.Intern(word);
        if (id == Vocabulary.Unknown) hasLowerCaseUnknown = true;
        if (Composed(word) is { } composed) composedForms[id] = composed;
        return id;
    }

    public int AddVerbatim(string word) => AddVerbatim(Utf8Text.Encoding.GetBytes(word));

    /// <summary>The vocabulary, and in <paramref name="finalIds"/> the id that each provisional id has in it.</summary>
    [MethodImpl(Hot.Loop)]
    public Vocabulary Build(out int[] finalIds, bool isClosed = false)
    {
        Dictionary<int, byte[]> newKeys = ChooseKeys();
        WordTable keys = newKeys.Count == 0 ? table : Replace(newKeys);
        var order = new int[Count];
        for (int id = 0; id < order.Length; id++) order[id] = id;
        Sort(keys, order, new ulong[Count], Vocabulary.FirstWord, Count);
        finalIds = new int[Count];
        for (int id = 0; id < Count; id++) finalIds[order[id]] = id;

        var sortedKeys = PackedWords.Of(Count, id => keys[order[id]]);
        Dictionary<int, byte[]> kept = ChooseSpellings();
        if (newKeys.Count == 0 && kept.Count == 0) return new(sortedKeys, sortedKeys, isClosed);
        var written =
            PackedWords.Of(Count, id => kept.TryGetValue(order[id], out byte[]? spelling) ? spelling : table[order[id]]);
        return new(sortedKeys, written, isClosed);
    }

    // A verbatim word is matched by its composed form, unless that is another word already. Of several claimants the
    // first in byte order wins, so that the order of the input has no say.
    private Dictionary<int, byte[]> ChooseKeys()
    {
        var keys = new Dictionary<int, byte[]>();
        if (composedForms.Count == 0 || IsCharacters()) return keys;
        var taken = new WordTable();
        var byBytes = Comparer<int>.Create((first, second) => table[first].SequenceCompareTo(table[second]));
        foreach (int id in composedForms.Keys.OrderBy(id => id, byBytes))
        {
            byte[] composed = composedForms[id];
            if (table.Find(composed) >= 0 || taken.Find(composed) >= 0) continue;
            taken.Intern(composed);
            keys[id] = composed;
        }

        return keys;
    }

    // A token model spells each token as one character. Composing would turn one token into another.
    private bool IsCharacters() =>
        Enumerable.Range(Vocabulary.FirstWord, Count - Vocabulary.FirstWord).All(id => IsOneCharacter(table[id]));

    // No two words may be written alike, so a spelling that is a word of its own is given up.
    private Dictionary<int, byte[]> ChooseSpellings()
    {
        return spellings.Where(pair => IsFree(pair.Key, pair.Value)).ToDictionary(pair => pair.Key, pair => pair.Value);

        bool IsFree(int id, byte[] spelling) => id == Vocabulary.Unknown ? !hasLowerCaseUnknown : table.Find(spelling) < 0;
    }

    private WordTable Replace(Dictionary<int, byte[]> newKeys)
    {
        var keys = new WordTable(Count);
        for (int id = 0; id < Count; id++) keys.Intern(newKeys.TryGetValue(id, out byte[]? key) ? key : table[id]);
        return keys;
    }

    // Sorts by eight bytes at a time, as numbers, and goes deeper only into the runs that tie.
    [MethodImpl(Hot.Loop)]
    private static void Sort(WordTable table, int[] order, ulong[] keys, int first, int last)
    {
        Span<byte> chunk = stackalloc byte[8];
        var pending = new Stack<(int Begin, int End, int Depth)>([(first, last, 0)]);
        while (pending.Count > 0)
        {
            (int begin, int end, int depth) = pending.Pop();
            for (int i = begin; i < end; i++)
            {
                ReadOnlySpan<byte> word = table[order[i]];
                chunk.Clear();
                if (word.Length > depth) word.Slice(depth, Math.Min(8, word.Length - depth)).CopyTo(chunk);
                keys[i] = BinaryPrimitives.ReadUInt64BigEndian(chunk);
            }

            Array.Sort(keys, order, begin, end - begin);
            for (int i = begin, next; i < end; i = next)
            {
                for (next = i + 1; next < end && keys[next] == keys[i];) next++;
                if (next - i > 1 && keys[i] != 0) pending.Push((i, next, depth + 8));
            }
        }
    }
}
