using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace LmAdapt.Text;

/// <summary>
/// Collects words under provisional ids and sorts them into a <see cref="Vocabulary"/>. This is the one place where
/// spellings are made equal: accents are composed, and <c>&lt;UNK&gt;</c> is <c>&lt;unk&gt;</c>.
/// </summary>
internal sealed class VocabularyBuilder
{
    // Every character that composition can change lies at U+0300 or above, whose UTF-8 starts with this byte or a higher one.
    private const byte FirstCombiningLead = 0xCC;

    private readonly WordTable table = NewTable();

    public int Count => table.Count;

    /// <summary>A table that gives the three markers their fixed ids.</summary>
    public static WordTable NewTable()
    {
        var table = new WordTable();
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

    /// <summary>The word's provisional id. Markers have their final ones.</summary>
    [MethodImpl(Hot.Loop)]
    public int Add(ReadOnlySpan<byte> word)
    {
        if (word.IsEmpty || word.SequenceEqual("<UNK>"u8)) return Vocabulary.Unknown;
        foreach (byte unit in word)
        {
            if (unit >= FirstCombiningLead) return table.Intern(Compose(Utf8Text.Encoding.GetString(word)));
        }

        return table.Intern(word);
    }

    public int Add(string word) => Add(Utf8Text.Encoding.GetBytes(word));

    /// <summary>The vocabulary, and in <paramref name="finalIds"/> the id that each provisional id has in it.</summary>
    [MethodImpl(Hot.Loop)]
    public Vocabulary Build(out int[] finalIds, bool isClosed = false)
    {
        var order = new int[Count];
        for (int id = 0; id < order.Length; id++) order[id] = id;
        Sort(order, new ulong[Count], Vocabulary.FirstWord, Count);
        finalIds = new int[Count];
        var starts = new int[Count + 1];
        for (int id = 0; id < Count; id++) (finalIds[order[id]], starts[id + 1]) = (id, starts[id] + table[order[id]].Length);
        var bytes = new byte[starts[Count] + WordTable.Slack];
        for (int id = 0; id < Count; id++) table[order[id]].CopyTo(bytes.AsSpan(starts[id]));
        return new(bytes, starts, isClosed);
    }

    // Sorts by eight bytes at a time, as numbers, and goes deeper only into the runs that tie.
    [MethodImpl(Hot.Loop)]
    private void Sort(int[] order, ulong[] keys, int first, int last)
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
