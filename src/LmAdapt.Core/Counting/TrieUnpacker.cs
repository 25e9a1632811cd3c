using System.Runtime.CompilerServices;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>Reads the n-grams of a <see cref="PackedTrie"/>, and trusts none of its numbers.</summary>
internal sealed class TrieUnpacker(StoreReader reader, Vocabulary vocabulary)
{
    private readonly Job job = reader.Job;
    private readonly long[] starts = reader.ReadArray<long>().ToArray();
    private readonly NativeArray<long> runs = reader.ReadArray<long>();
    private readonly NativeArray<ulong> code = reader.ReadArray<ulong>();

    private long NodeCount => starts[^1];

    private long HistoryCount => starts[^2];

    public NGramTrie Read()
    {
        CheckSizes();
        using var words = IntegerArray.Allocate(NodeCount, vocabulary.Size, job);
        using var firstChildren = IntegerArray.Allocate(HistoryCount + 1, NodeCount, job);
        using (var anchors = IntegerArray.Allocate(HistoryCount, HistoryCount, job))
        {
            UnpackLevels(new(words, firstChildren, anchors));
        }

        code.Discard(0, code.Length);
        return new(vocabulary, starts, words.Pack(vocabulary.Size - 1, job), firstChildren.Pack(NodeCount, job));
    }

    private long RunCount(int length) => (starts[length + 1] - starts[length] + PackedTrie.RunLength - 1) / PackedTrie.RunLength;

    private long FirstWord(long run) => runs[2 * run];

    private long FirstChild(long run) => runs[(2 * run) + 1];

    private void CheckSizes()
    {
        reader.Require(starts.Length is >= 3 and <= NGramTrie.MaxOrder + 2);
        reader.Require(starts[0] == 0 && starts[1] == 1 && starts[2] == 1 + vocabulary.Size);
        for (int length = 2; length + 1 < starts.Length; length++) reader.Require(starts[length] <= starts[length + 1]);

        // An n-gram takes at least a bit, so a small file cannot ask for much memory.
        reader.Require(NodeCount - starts[2] <= code.Length * 64);
        long run = 0;
        for (int length = 1; length + 1 < starts.Length; length++)
        {
            reader.Require((2 * run) + 1 < runs.Length && FirstChild(run) == starts[length + 1]);
            if (length + 2 < starts.Length) run += RunCount(length);
        }

        reader.Require(runs.Length == 2 * (run + 1) && FirstWord(0) == 0 && FirstWord(run) == code.Length);
        for (; run > 0; run--) reader.Require(FirstWord(run - 1) <= FirstWord(run) && FirstChild(run - 1) <= FirstChild(run));
    }

    private void UnpackLevels(Arrays arrays)
    {
        for (int word = 0; word < vocabulary.Size; word++) arrays.Words[NGramTrie.Unigram(word)] = word;
        arrays.FirstChildren[NGramTrie.Root] = starts[1];
        arrays.FirstChildren[starts[1]] = starts[2];
        long firstRun = 0;
        for (int length = 1; length + 2 < starts.Length; length++)
        {
            job.Progress("Unpacking n-grams", (double)starts[length] / HistoryCount);
            long first = starts[length];
            long earlierRuns = firstRun;
            job.For(starts[length + 1] - first, PackedTrie.RunLength, (begin, end) =>
                Unpack(earlierRuns + (begin / PackedTrie.RunLength), first + begin, first + end, arrays));
            firstRun += RunCount(length);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Unpack(long run, long firstHistory, long endHistory, Arrays arrays)
    {
        var bits = new BitReader(code, FirstWord(run), FirstWord(run + 1), reader);
        long node = FirstChild(run);
        long endNode = FirstChild(run + 1);
        for (long history = firstHistory; history < endHistory; history++)
        {
            long count = bits.ReadGamma();
            reader.Require(count <= endNode - node);
            arrays.FirstChildren[history + 1] = node + count;
            if (count == 0) continue;
            long anchor = arrays.Anchors[history];
            for (long skipped = bits.ReadUnary(); skipped > 0; skipped--) anchor = arrays.Anchors[anchor];
            long place = arrays.FirstChildren[anchor];
            long endPlace = arrays.FirstChildren[anchor + 1];
            reader.Require(count <= endPlace - place);
            int gapBits = PackedTrie.GapBits(count, endPlace - place);
            for (long end = node + count; node < end; node++, place++)
            {
                place += bits.ReadRice(gapBits);
                reader.Require(place < endPlace);
                arrays.Words[node] = arrays.Words[place];
                if (node < arrays.Anchors.Length) arrays.Anchors[node] = place;
            }
        }

        reader.Require(node == endNode);
    }

    private sealed record Arrays(IntegerArray Words, IntegerArray FirstChildren, IntegerArray Anchors);
}
