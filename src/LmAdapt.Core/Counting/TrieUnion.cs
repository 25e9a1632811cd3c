using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>Merges tries, of any orders, in one sequential pass over each. It serves sorted runs, counts and mixtures alike.</summary>
internal sealed class TrieUnion
{
    private const int Grain = 1 << 12, Stretch = 1 << 18;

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

    /// <summary>
    /// Gives <paramref name="body"/> each part's nodes, in runs from a first to an end. The union is gone through once, a stretch at a
    /// time with the parts in their order, so that an array over it that has spilled is written once and not once for each part.
    /// </summary>
    public static void SweepParts(IntegerArray[] places, long nodeCount, Job job, Action<int, long, long> body) => job.For(nodeCount, Stretch, (from, to) =>
    {
        for (int k = 0; k < places.Length; k++) body(k, Seek(places[k], 0, places[k].Length, from), Seek(places[k], 0, places[k].Length, to));
    });

    // The first of a part's nodes from low up to high that lies at the target or after it.
    private static long Seek(IntegerArray place, long low, long high, long target)
    {
        while (low < high)
        {
            long middle = (low + high) >> 1;
            if (place[middle] < target) low = middle + 1;
            else high = middle;
        }

        return low;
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
        Cursor[] cursors = [.. parts.Select((part, k) => new Cursor(part, places[k], maps[k], length, begin))];
        long[] next = [.. cursors.Select(cursor => cursor.Place)], tree = new long[2 * cursors.Length];
        var active = new int[cursors.Length + 1];
        for (long history = begin; history < end; history++)
        {
            int count = 0;
            for (int k = 0; k < next.Length; k++)
            {
                active[count] = k;
                count += next[k] == history ? 1 : 0;
            }

            long children = 0;
            for (int i = 0; i < count; i++)
            {
                Cursor cursor = cursors[active[i]];
                children += cursor.Enter();
                next[active[i]] = cursor.Place;
            }

            firstChildren[history + 1] = count == 1 ? cursors[active[0]].RankAll() : Merge(cursors, active.AsSpan(0, count), children, tree);
        }
    }

    // A tournament without branches, whose keys are a word over the number of its leaf. Gives the number of distinct words.
    [MethodImpl(Hot.Inline)]
    private static long Merge(Cursor[] cursors, ReadOnlySpan<int> active, long children, long[] tree)
    {
        int leaves = active.Length;
        for (int i = 0; i < leaves; i++) tree[leaves + i] = (cursors[active[i]].Word << 32) | (uint)i;
        for (int at = leaves - 1; at > 0; at--) tree[at] = Least(tree[2 * at], tree[(2 * at) + 1]);
        long rank = -1;
        for (long key = tree[1], previous = -1; children > 0; children--)
        {
            int leaf = (int)key;
            (rank, previous) = (rank - ((previous - (key >> 32)) >> 63), key >> 32);
            Cursor cursor = cursors[active[leaf]];
            cursor.Rank(rank);
            key = (cursor.Word << 32) | (uint)leaf;
            for (int at = leaves + leaf; at > 1; at >>= 1) key = Least(tree[at] = key, tree[at ^ 1]);
        }

        return rank + 1;
    }

    [MethodImpl(Hot.Inline)]
    private static long Least(long a, long b) => b + ((a - b) & ((a - b) >> 63));

    [MethodImpl(Hot.Loop)]
    private void Accumulate(long begin, long end)
    {
        for (long history = begin, sum = firstChildren[begin]; history < end; history++) firstChildren[history + 1] = sum += firstChildren[history + 1];
    }

    private IntegerArray CollectWords(long nodeCount, Job job)
    {
        var words = IntegerArray.Allocate(nodeCount, int.MaxValue, job);
        for (long node = 1; node < firstChildren[1]; node++) words[node] = node - 1;
        SweepParts(places, nodeCount, job, [MethodImpl(Hot.Loop)] (k, begin, end) =>
        {
            (NGramTrie part, IntegerArray place, int[] map) = (parts[k], places[k], maps[k]);
            for (long node = begin; node < end; node++) words[place[node]] = map[part.Word(node)];
        });
        return words;
    }

    // One part's next history, where that lies in the union, and the children of the last that are still to be ranked.
    private sealed class Cursor
    {
        private readonly NGramTrie part;
        private readonly IntegerArray place;
        private readonly int[] map;
        private readonly long endHistory;
        private long history, child, endChild;

        public Cursor(NGramTrie part, IntegerArray place, int[] map, int length, long target)
        {
            (this.part, this.place, this.map) = (part, place, map);
            endHistory = part.Order > length ? part.LevelStart(length + 1) : 0;
            history = Seek(place, Math.Min(part.LevelStart(length), endHistory), endHistory, target);
        }

        public long Place
        {
            [MethodImpl(Hot.Inline)]
            get => history < endHistory ? place[history] : NGramTrie.None;
        }

        /// <summary>The next child's word in the union, and after the last child a number above every word.</summary>
        public long Word
        {
            [MethodImpl(Hot.Inline)]
            get
            {
                long isLeft = (child - endChild) >> 63;
                return (uint)map[part.Word(child + ~isLeft)] | (~isLeft & int.MaxValue);
            }
        }

        /// <summary>Takes the history's children, gives their number, and moves on to the next history.</summary>
        [MethodImpl(Hot.Inline)]
        public long Enter()
        {
            (child, endChild) = (part.FirstChild(history), part.EndChild(history++));
            return endChild - child;
        }

        [MethodImpl(Hot.Inline)]
        public void Rank(long rank) => place[child++] = rank;

        [MethodImpl(Hot.Inline)]
        public long RankAll()
        {
            long rank = 0;
            while (child < endChild) Rank(rank++);
            return rank;
        }
    }
}
