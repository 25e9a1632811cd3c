using System.Runtime.CompilerServices;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>
/// A set of n-grams with all their prefixes, numbered by length and then in the order of their word ids. Node 0 is the
/// empty history, node 1 + w is the unigram w, and the children of a node are consecutive. Counts, probabilities and
/// whatever else belongs to n-grams are flat arrays over these numbers.
/// </summary>
[Stored("ngrams", 1)]
internal sealed class NGramTrie : IStorable, IDisposable
{
    public const long Root = 0, None = -1;
    public const int MaxOrder = 100;

    private readonly long[] levelStarts;
    private readonly IntegerArray words, firstChildren;
    private readonly Once<IntegerArray> suffixes;

    /// <param name="levelStarts">The first node of each length from 0 to the order, and then the number of nodes.</param>
    /// <param name="firstChildren">The first child of each node below the top order, and then the number of nodes.</param>
    public NGramTrie(Vocabulary vocabulary, long[] levelStarts, IntegerArray words, IntegerArray firstChildren)
    {
        (Vocabulary, this.levelStarts, this.words, this.firstChildren) = (vocabulary, levelStarts, words, firstChildren);
        (Order, NodeCount, HistoryCount) = (levelStarts.Length - 2, levelStarts[^1], levelStarts[^2]);
        suffixes = new(job => SuffixLinks.Find(this, Order, job));
    }

    public Vocabulary Vocabulary { get; }

    public int Order { get; }

    public long NodeCount { get; }

    /// <summary>The nodes below the top order, which come first: only they have children and back-off weights.</summary>
    public long HistoryCount { get; }

    /// <summary>Whether the trie is known to hold the suffix of each of its n-grams, as that of a text does.</summary>
    public bool HasAllSuffixes { get; init; }

    public OrderCounts NGramCount =>
        new([.. Enumerable.Range(1, Order).Select(length => length == 1 ? Vocabulary.Count : LevelStart(length + 1) - LevelStart(length))]);

    [MethodImpl(Hot.Inline)]
    public static long Unigram(int word) => word + 1L;

    /// <summary>The first node of that length; for any length above the order, the number of nodes.</summary>
    [MethodImpl(Hot.Inline)]
    public long LevelStart(int length) => levelStarts[Math.Min(length, Order + 1)];

    [MethodImpl(Hot.Inline)]
    public int LengthOf(long node)
    {
        int length = Order;
        while (levelStarts[length] > node) length--;
        return length;
    }

    /// <summary>The n-gram's last word.</summary>
    [MethodImpl(Hot.Inline)]
    public int Word(long node) => (int)words[node];

    /// <summary>The children of a history run from here up to <see cref="EndChild"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public long FirstChild(long history) => firstChildren[history];

    [MethodImpl(Hot.Inline)]
    public long EndChild(long history) => firstChildren[history + 1];

    /// <summary>Where the node's extensions by so many words begin. They end where those of the next node begin.</summary>
    [MethodImpl(Hot.Inline)]
    public long FirstDescendant(long node, int words)
    {
        for (; words > 0; words--) node = FirstChild(node);
        return node;
    }

    /// <summary>For each node, the node of its longest stored proper suffix: usually the n-gram without its oldest word.</summary>
    public IntegerArray Suffixes(Job job) => suffixes.Get(job);

    /// <summary>Frees the <see cref="Suffixes"/>. Only for whoever made the trie, before anyone else has it.</summary>
    public void FreeSuffixes() => suffixes.Forget()?.Dispose();

    /// <summary>The same trie with no more bits a word than it needs. This one is used up, so only its maker may call this.</summary>
    public NGramTrie PackWords(Job job)
    {
        using (words) return new(Vocabulary, levelStarts, words.Pack(Vocabulary.Size - 1, job), firstChildren);
    }

    /// <summary>The node for a history and a word, or <see cref="None"/>. The history may be <see cref="None"/> or of the top order.</summary>
    [MethodImpl(Hot.Loop)]
    public long FindChild(long history, int word)
    {
        if (history == Root) return Unigram(word);
        if ((ulong)history >= (ulong)HistoryCount) return None;
        long at = FirstChild(history), size = EndChild(history) - at;
        if (size == 0) return None;
        for (long half; (half = size >> 1) > 0; size -= half) at += half & ((words[at + half] - word - 1) >> 63);
        return words[at] == word ? at : None;
    }

    /// <summary>The same for a history below the top order, with fewer cache misses.</summary>
    [MethodImpl(Hot.Inline)]
    public long FindChild(long history, int word, ChildIndex index) => FindAmong(index.Narrow(Children(history), word), word);

    /// <summary>Of a history below the top order. A damaged file's numbers give an empty range, never one outside the trie.</summary>
    [MethodImpl(Hot.Inline)]
    public ChildRange Children(long history)
    {
        long first = FirstChild(history);
        long end = EndChild(history);
        return end <= first || end > words.Length ? default : new(first, end - first);
    }

    /// <summary>The word's node in a range that came from <see cref="Children"/>, or <see cref="None"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public long FindAmong(ChildRange range, int word)
    {
        long node = BatchSearch.Among(words.Unchecked, range.First, range.Count, word);
        GC.KeepAlive(words);
        return node;
    }

    [MethodImpl(Hot.Inline)]
    public void PrefetchWord(long node) => words.Unchecked.Prefetch(node);

    [MethodImpl(Hot.Inline)]
    public void PrefetchChildren(long history) => firstChildren.Unchecked.Prefetch(history);

    public long Find(ReadOnlySpan<int> ngram)
    {
        long node = Root;
        foreach (int word in ngram) node = FindChild(node, word);
        return node;
    }

    /// <summary><see cref="FindChild(long, int)"/> for many histories, each replaced by its result. Several times as fast as one by one.</summary>
    public void FindChildren(Span<long> nodes, ReadOnlySpan<int> next, ChildIndex? index)
    {
        for (int begin = 0; begin < nodes.Length; begin += BatchSearch.Lanes)
        {
            int count = Math.Min(BatchSearch.Lanes, nodes.Length - begin);
            BatchSearch.Run(words, firstChildren, index, nodes.Slice(begin, count), next.Slice(begin, count));
        }
    }

    /// <summary>The n-gram without its last word. It takes a binary search: sweeps have the parent at hand.</summary>
    public long Parent(long node)
    {
        int length = LengthOf(node);
        long at = levelStarts[length - 1];
        for (long size = levelStarts[length] - at, half; (half = size >> 1) > 0; size -= half)
        {
            if (FirstChild(at + half) <= node) at += half;
        }

        return at;
    }

    /// <summary>The n-gram's words, oldest first.</summary>
    public int[] NGram(long node)
    {
        var ngram = new int[LengthOf(node)];
        for (int i = ngram.Length - 1; i >= 0; i--, node = Parent(node)) ngram[i] = Word(node);
        return ngram;
    }

    /// <summary>Frees a trie that was only a step on the way. One that a model or counts refer to is left to the collector.</summary>
    public void Dispose()
    {
        words.Dispose();
        firstChildren.Dispose();
        suffixes.Known?.Dispose();
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(Vocabulary);
        writer.WriteArray<long>(levelStarts);
        writer.WriteIntegers(words, Vocabulary.Size - 1);
        writer.WriteIntegers(firstChildren, NodeCount);
    }

    internal static NGramTrie Read(StoreReader reader, int version)
    {
        Vocabulary vocabulary = reader.ReadObject<Vocabulary>();
        long[] starts = reader.ReadArray<long>().ToArray();
        IntegerArray words = reader.ReadIntegers(), firstChildren = reader.ReadIntegers();
        reader.Require(starts.Length is >= 3 and <= MaxOrder + 2 && starts[0] == 0 && starts[1] == 1 && starts[2] == 1 + vocabulary.Size);
        reader.Require(words.Length == starts[^1] && firstChildren.Length == starts[^2] + 1);
        for (int length = 0; length + 1 < starts.Length; length++)
        {
            reader.Require(starts[length] <= starts[length + 1] && starts[length] < firstChildren.Length && firstChildren[starts[length]] == starts[length + 1]);
        }

        return new(vocabulary, starts, words, firstChildren);
    }
}
