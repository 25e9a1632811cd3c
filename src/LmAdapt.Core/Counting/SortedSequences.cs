using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>Receives each sequence of a <see cref="SortedSequences"/>. Sequences with the same first word come on one thread, in a fixed order.</summary>
internal interface ISequenceSink
{
    /// <param name="path">The nodes of the sequence's prefixes, from its unigram to the whole of it.</param>
    /// <param name="position">Where the sequence starts in the tokens.</param>
    void Add(ReadOnlySpan<long> path, long position);
}

/// <summary>
/// Sorts word sequences and builds the trie of all their prefixes: the one way from unordered n-grams to a trie.
/// A sequence runs from its start to the first complemented id (<c>~word</c>), or to <c>order</c> words. In text a
/// sequence starts at every token; in rows each is followed by <see cref="RowPayload"/> integers of the caller's.
/// </summary>
internal sealed unsafe class SortedSequences : IDisposable
{
    public const int RowPayload = 2;

    private const int Lookahead = 24, SliceItems = 1 << 15;

    private readonly NativeArray<int> tokens;
    private readonly Vocabulary vocabulary;
    private readonly int order, keyBits, positionBits;
    private readonly bool areRows;
    private readonly Job job;

    // An item is a sequence's position, under the key that it was last sorted by.
    private readonly NativeArray<ulong> items;

    // How many words each sequence shares with the one before it.
    private readonly NativeArray<byte> shared;

    // The items of word w are bucketStarts[w] up to bucketStarts[w + 1]; slice s is the words from slices[s] to slices[s + 1].
    private readonly long[] bucketStarts;
    private readonly int[] slices;

    // For each slice, and one past the last, its first node of each length.
    private readonly long[][] firstNodes;

    private long discarded;

    public SortedSequences(NativeArray<int> tokens, bool areRows, int order, Vocabulary vocabulary, Job job)
    {
        (this.tokens, this.order, this.vocabulary, this.job) = (tokens, order, vocabulary, job);
        this.areRows = areRows;
        keyBits = Bits.Needed(vocabulary.Size);
        positionBits = 63 - keyBits;
        bucketStarts = CountBuckets(areRows);
        long count = bucketStarts[^1];
        items = areRows ? job.Allocate<ulong>(count + Lookahead) : job.AllocateScratch<ulong>(count + Lookahead);
        shared = job.AllocateScratch<byte>(count);
        Distribute(areRows);
        slices = Slice();
        firstNodes = [.. slices.Select(_ => new long[order + 1])];
        SortSlices();
        LevelStarts = NumberNodes();
    }

    public long NodeCount => LevelStarts[^1];

    public long HistoryCount => LevelStarts[^2];

    private long[] LevelStarts { get; }

    /// <summary>Can be called once: the sorted items give up their memory while the trie takes its own.</summary>
    public NGramTrie BuildTrie<TSink>(TSink sink)
        where TSink : struct, ISequenceSink
    {
        var words = IntegerArray.Allocate(NodeCount, vocabulary.Size, job);
        var firstChildren = IntegerArray.Allocate(HistoryCount + 1, NodeCount, job);
        var done = new DoneSlices(slices.Length - 1);
        job.For(slices.Length - 1, slice =>
        {
            Emit(slice, words, firstChildren, sink);
            DiscardItems(done.Add(slice));
        });
        firstChildren[NGramTrie.Root] = 1;
        firstChildren[HistoryCount] = NodeCount;
        return new(vocabulary, LevelStarts, words, firstChildren) { HasAllSuffixes = !areRows };
    }

    public void Dispose()
    {
        items.Dispose();
        shared.Dispose();
    }

    [MethodImpl(Hot.Inline)]
    private static int WordOf(int token) => token ^ (token >> 31);

    // 0 if the sequence ends at this token, and otherwise its next word plus 1.
    [MethodImpl(Hot.Inline)]
    private static ulong KeyAfter(int* token) => (uint)((WordOf(token[1]) + 1) & ~(*token >> 31));

    [MethodImpl(Hot.Inline)]
    private static int* NextStart(int* token, bool areRows)
    {
        if (!areRows) return token + 1;
        while (*token >= 0) token++;
        return token + 1 + RowPayload;
    }

    [MethodImpl(Hot.Loop)]
    private long[] CountBuckets(bool areRows)
    {
        var starts = new long[vocabulary.Size + 1];
        for (int* at = tokens.Pointer, end = at + tokens.Length; at < end; at = NextStart(at, areRows)) starts[WordOf(*at) + 1]++;
        for (int word = 0; word < vocabulary.Size; word++) starts[word + 1] += starts[word];
        return starts;
    }

    [MethodImpl(Hot.Loop)]
    private void Distribute(bool areRows)
    {
        job.Progress("Sorting n-grams");
        var next = (long[])bucketStarts.Clone();
        ulong* target = items.Pointer;
        int shift = positionBits;
        for (int* start = tokens.Pointer, at = start, end = at + tokens.Length; at < end; at = NextStart(at, areRows))
        {
            target[next[WordOf(*at)]++] = (KeyAfter(at) << shift) | (ulong)(at - start);
        }
    }

    private int[] Slice()
    {
        var bounds = new List<int> { 0 };
        for (int word = 1; word <= vocabulary.Size; word++)
        {
            if (word == vocabulary.Size || bucketStarts[word] - bucketStarts[bounds[^1]] >= SliceItems) bounds.Add(word);
        }

        return [.. bounds];
    }

    private void SortSlices()
    {
        int next = -1;
        job.OnThreads(Math.Min(job.Threads, slices.Length - 1), (_, stopped) =>
        {
            using var sorter = new KeySorter(positionBits, job);
            for (int slice; !stopped() && (slice = Interlocked.Increment(ref next)) < slices.Length - 1;) SortSlice(slice, sorter);
        });
    }

    [MethodImpl(Hot.Loop)]
    private void SortSlice(int slice, KeySorter sorter)
    {
        long* nodes = stackalloc long[order + 1];
        nodes[1] = slices[slice + 1] - slices[slice];
        for (int word = slices[slice]; word < slices[slice + 1] && order > 1; word++)
        {
            SortGroup(bucketStarts[word], bucketStarts[word + 1], 1, nodes, sorter);
        }

        new Span<long>(nodes, order + 1).CopyTo(firstNodes[slice + 1]);
    }

    // The items from begin to end share their first "depth" words, and hold the key of the next. Counts the longer nodes among them.
    [MethodImpl(Hot.Loop)]
    private void SortGroup(long begin, long end, int depth, long* nodes, KeySorter sorter)
    {
        ulong* item = items.Pointer;
        int* token = tokens.Pointer;
        byte* common = shared.Pointer;
        int shift = positionBits;
        ulong positionMask = (1UL << shift) - 1;
        if (end - begin > 1) sorter.Sort(item + begin, end - begin, keyBits);
        bool isLast = depth + 1 == order;
        for (long first = begin, next, fetched = begin; first < end; first = next)
        {
            ulong key = item[first] >> shift;
            if (first > begin) common[first] = (byte)depth;
            for (next = first + 1; next < end && item[next] >> shift == key; next++) common[next] = (byte)(key == 0 ? depth : depth + 1);
            if (key == 0) continue;
            nodes[depth + 1]++;
            if (isLast) continue;
            for (long i = first; i < next; i++)
            {
                for (; fetched < i + Lookahead; fetched++) Bits.Prefetch(token + (item[fetched] & positionMask) + depth);
                ulong position = item[i] & positionMask;
                item[i] = (KeyAfter(token + position + depth) << shift) | position;
            }

            if (next - first > 1)
            {
                SortGroup(first, next, depth + 1, nodes, sorter);
                continue;
            }

            int* alone = token + (item[first] & positionMask);
            for (int length = depth + 1; length < order && alone[length - 1] >= 0; length++) nodes[length + 1]++;
        }
    }

    private void DiscardItems(int sliceCount)
    {
        const long Step = 1 << 21;
        long count = bucketStarts[slices[sliceCount]] / Step * Step;
        long earlier = Interlocked.Exchange(ref discarded, count);
        items.Discard(earlier, count);
        shared.Discard(earlier, count);
    }

    // Turns the slices' numbers of nodes into their first nodes.
    private long[] NumberNodes()
    {
        var starts = new long[order + 2];
        starts[1] = 1;
        for (int length = 1; length <= order; length++)
        {
            long node = starts[length];
            foreach (long[] slice in firstNodes) slice[length] = node += slice[length];
            starts[length + 1] = node;
        }

        return starts;
    }

    [MethodImpl(Hot.Loop)]
    private void Emit<TSink>(int slice, IntegerArray words, IntegerArray firstChildren, TSink sink)
        where TSink : struct, ISequenceSink
    {
        int top = order;
        // last[k] is the latest node of length k + 1.
        long* last = stackalloc long[top];
        for (int k = 0; k < top; k++) last[k] = firstNodes[slice][k + 1] - 1;
        ulong* item = items.Pointer;
        int* token = tokens.Pointer;
        ulong positionMask = (1UL << positionBits) - 1;
        for (int word = slices[slice]; word < slices[slice + 1]; word++)
        {
            words[++last[0]] = word;
            if (top > 1) firstChildren[last[0]] = last[1] + 1;
            for (long i = bucketStarts[word], end = bucketStarts[word + 1]; i < end; i++)
            {
                Bits.Prefetch(token + (item[i + Lookahead] & positionMask) + 1);
                long position = (long)(item[i] & positionMask);
                int* sequence = token + position;
                int length = Math.Max(1, (int)shared.Pointer[i]);
                for (; length < top && sequence[length - 1] >= 0; length++)
                {
                    long node = ++last[length];
                    words[node] = WordOf(sequence[length]);
                    if (length + 1 < top) firstChildren[node] = last[length + 1] + 1;
                }

                sink.Add(new ReadOnlySpan<long>(last, length), position);
            }
        }
    }
}
