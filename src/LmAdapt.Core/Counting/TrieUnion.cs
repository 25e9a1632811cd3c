using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>Merges tries, of any orders, in one sequential pass over each. It serves sorted runs, counts and mixtures alike.</summary>
internal sealed class TrieUnion
{
    private const int Grain = 1 << 12;

    private readonly IReadOnlyList<NGramTrie> parts;
    private readonly int[][] maps;
    private readonly IntegerArray[] places;
    private readonly IntegerArray firstChildren;

    private TrieUnion(IReadOnlyList<NGramTrie> parts, Vocabulary vocabulary, int order, Job job)
    {
        this.parts = parts;
        maps = [.. parts.Select(part => part.Vocabulary.MapTo(vocabulary))];
        long most = 1 + vocabulary.Size + parts.Sum(part => part.NodeCount);
        places = [.. parts.Select(part => IntegerArray.Allocate(part.NodeCount, most, job))];
        firstChildren = IntegerArray.Allocate(2 + vocabulary.Size + parts.Sum(part => part.LevelStart(order) - part.LevelStart(Math.Min(order, 2))), most, job);
    }

    /// <summary>
    /// The union over a <paramref name="vocabulary"/> that has every part's words. <paramref name="places"/> gives,
    /// for each part, the node in the union of each of its nodes.
    /// </summary>
    public static NGramTrie Of(IReadOnlyList<NGramTrie> parts, Vocabulary vocabulary, Job job, out IntegerArray[] places)
    {
        int order = parts.Max(part => part.Order);
        var union = new TrieUnion(parts, vocabulary, order, job);
        places = union.places;
        var starts = new long[order + 2];
        (starts[1], starts[2], union.firstChildren[0], union.firstChildren[1]) = (1, 1 + vocabulary.Size, 1, 1 + vocabulary.Size);
        for (int k = 0; k < parts.Count; k++)
        {
            for (int word = 0; word < union.maps[k].Length; word++) places[k][NGramTrie.Unigram(word)] = NGramTrie.Unigram(union.maps[k][word]);
        }

        for (int length = 1; length < order; length++)
        {
            job.Progress($"Merging {length + 1}-grams");
            starts[length + 2] = union.MergeLevel(length, starts[length], starts[length + 1], job);
        }

        union.firstChildren.Truncate(starts[order] + 1);
        return new(vocabulary, starts, union.CollectWords(starts[^1], job), union.firstChildren);
    }

    // Places the children of the union's histories from begin to end, and returns the node after the last of them.
    private long MergeLevel(int length, long begin, long end, Job job)
    {
        job.For(end - begin, Grain, (from, to) => RankChildren(length, begin + from, begin + to));
        Accumulate(begin, end);
        for (int k = 0; k < parts.Count; k++)
        {
            (NGramTrie part, IntegerArray place) = (parts[k], places[k]);
            if (part.Order <= length) continue;
            part.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories)
                {
                    long first = firstChildren[place[history]];
                    for (long child = part.FirstChild(history), last = part.EndChild(history); child < last; child++) place[child] += first;
                }
            });
        }

        return firstChildren[end];
    }

    // Gives each part's child its rank among the merged children, and leaves each history's number of children in the next one's slot.
    [MethodImpl(Hot.Loop)]
    private void RankChildren(int length, long begin, long end)
    {
        Span<Cursor> cursors = new Cursor[parts.Count];
        Span<int> active = new int[parts.Count];
        NGramTrie[] tries = [.. parts];
        for (int k = 0; k < tries.Length; k++) cursors[k].Seek(tries[k], places[k], length, begin);
        for (long history = begin; history < end; history++)
        {
            int count = 0;
            for (int k = 0; k < tries.Length; k++)
            {
                if (cursors[k].Place == history && cursors[k].Enter(tries[k], places[k], maps[k])) active[count++] = k;
            }

            long rank = 0;
            for (; count > 0; rank++)
            {
                int least = int.MaxValue;
                for (int i = 0; i < count; i++) least = Math.Min(least, cursors[active[i]].Word);
                for (int i = count - 1; i >= 0; i--)
                {
                    int k = active[i];
                    ref Cursor cursor = ref cursors[k];
                    if (cursor.Word != least) continue;
                    places[k][cursor.Child++] = rank;
                    if (cursor.Child < cursor.EndChild) cursor.Word = maps[k][tries[k].Word(cursor.Child)];
                    else active[i] = active[--count];
                }
            }

            firstChildren[history + 1] = rank;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Accumulate(long begin, long end)
    {
        for (long history = begin, sum = firstChildren[begin]; history < end; history++) firstChildren[history + 1] = sum += firstChildren[history + 1];
    }

    private IntegerArray CollectWords(long nodeCount, Job job)
    {
        var words = IntegerArray.Allocate(nodeCount, int.MaxValue, job);
        for (long node = 1; node < firstChildren[1]; node++) words[node] = node - 1;
        for (int k = 0; k < parts.Count; k++)
        {
            (NGramTrie part, IntegerArray place, int[] map) = (parts[k], places[k], maps[k]);
            job.For(part.NodeCount, 1 << 16, [MethodImpl(Hot.Loop)] (begin, end) =>
            {
                for (long node = begin; node < end; node++) words[place[node]] = map[part.Word(node)];
            });
        }

        return words;
    }

    // One part's next history, where that lies in the union, and its children that are still to be ranked.
    private struct Cursor
    {
        public long Place, Child, EndChild;
        public int Word;
        private long history, endHistory;

        public void Seek(NGramTrie part, IntegerArray place, int length, long target)
        {
            endHistory = part.Order > length ? part.LevelStart(length + 1) : 0;
            history = Math.Min(part.LevelStart(length), endHistory);
            for (long high = endHistory; history < high;)
            {
                long middle = (history + high) >> 1;
                if (place[middle] < target) history = middle + 1;
                else high = middle;
            }

            Place = history < endHistory ? place[history] : NGramTrie.None;
        }

        // Takes the history's children, if it has any, and moves on to the next history.
        [MethodImpl(Hot.Inline)]
        public bool Enter(NGramTrie part, IntegerArray place, int[] map)
        {
            (Child, EndChild) = (part.FirstChild(history), part.EndChild(history));
            Place = ++history < endHistory ? place[history] : NGramTrie.None;
            if (Child == EndChild) return false;
            Word = map[part.Word(Child)];
            return true;
        }
    }
}
