using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>The bits that a file keeps of a node's probability or back-off weight.</summary>
internal delegate uint ValueCode(long node);

/// <summary>A model's n-grams in the order of a reversed trie (see <see cref="TrieLevel"/>), ready to be packed.</summary>
internal sealed unsafe class ReversedTrie : IDisposable
{
    // A multiple of 64 records is a whole number of 64-bit words, so threads never write to the same word.
    private const long Grain = 1 << 16;
    private const int Lookahead = 16;

    private readonly BackoffModel model;
    private readonly NGramTrie trie;
    private readonly Job job;

    // By length less one, and then by record: the model's node, the file's id of its oldest word, and its first child.
    private readonly List<IntegerArray> nodes = [], words = [], pointers = [];

    /// <param name="model">It must have every suffix.</param>
    /// <param name="fileWords">The vocabulary's id for each of the file's.</param>
    public ReversedTrie(BackoffModel model, int[] fileWords, Job job)
    {
        this.model = model;
        this.job = job;
        trie = model.Trie;
        nodes.Add(IntegerArray.Allocate(fileWords.Length, trie.NodeCount, job));
        words.Add(IntegerArray.Allocate(fileWords.Length, 0, job));
        for (int word = 0; word < fileWords.Length; word++) nodes[0][word] = NGramTrie.Unigram(fileWords[word]);
        for (int length = 2; length <= trie.Order; length++)
        {
            using IntegerArray nextRecords = CountChildren(length);
            pointers.Add(AssignRecords(length, nextRecords));
            PlaceChildren(length, nextRecords, fileWords);
        }
    }

    /// <summary>Writes the n-grams of one length into <paramref name="file"/>, which is zeroed there.</summary>
    public void Pack(int length, TrieLevel level, NativeArray<byte> file, ValueCode probability, ValueCode backoff)
    {
        bool hasPointers = length < trie.Order;
        job.For(level.Count + (hasPointers ? 1 : 0), Grain, (begin, end) =>
        {
            job.Progress($"Packing {length}-grams", (double)begin / (level.Count + 1));
            var writer = new BitWriter(file.Pointer + level.Start + (begin * level.RecordBits / 8));
            PackRecords(length, level, begin, end, ref writer, probability, backoff);
            writer.Flush();
        });
        if (level.HighPointers != TrieLevel.Absent)
        {
            WriteHighPointers(pointers[length - 1], level, (long*)(file.Pointer + level.HighPointers));
        }

        GC.KeepAlive(file);
    }

    public void Dispose()
    {
        foreach (IntegerArray array in nodes.Concat(words).Concat(pointers)) array.Dispose();
    }

    [MethodImpl(Hot.Loop)]
    private static void WriteHighPointers(IntegerArray firstChildren, TrieLevel level, long* entries)
    {
        long high = 0;
        for (long record = 0; record < firstChildren.Length; record++)
        {
            for (long reached = firstChildren[record] >> level.Pointer.Width; high <= reached; high++) entries[high] = record;
        }
    }

    // For each n-gram one word shorter, in the model's order, how many n-grams it is the suffix of.
    [MethodImpl(Hot.Loop)]
    private IntegerArray CountChildren(int length)
    {
        IntegerArray suffixes = trie.Suffixes(job);
        long firstSuffix = trie.LevelStart(length - 1);
        long end = trie.LevelStart(length + 1);
        var counts = IntegerArray.Allocate(trie.LevelStart(length) - firstSuffix, trie.NodeCount, job);
        IntegerArray.Reader ahead = counts.Unchecked;
        for (long node = trie.LevelStart(length); node < end; node++)
        {
            if (node % Grain == 0) job.Progress($"Reversing {length}-grams");
            if (node + Lookahead < end) ahead.Prefetch(suffixes[node + Lookahead] - firstSuffix);
            counts[suffixes[node] - firstSuffix]++;
        }

        return counts;
    }

    // Turns each count into the record of the first child, and gives the same numbers in the file's order.
    [MethodImpl(Hot.Loop)]
    private IntegerArray AssignRecords(int length, IntegerArray counts)
    {
        IntegerArray parents = nodes[length - 2];
        long firstSuffix = trie.LevelStart(length - 1);
        var firstChildren = IntegerArray.Allocate(parents.Length + 1, trie.NodeCount, job);
        IntegerArray.Reader ahead = counts.Unchecked;
        for (long record = 0; record < parents.Length; record++)
        {
            if (record % Grain == 0) job.Progress($"Reversing {length}-grams");
            if (record + Lookahead < parents.Length) ahead.Prefetch(parents[record + Lookahead] - firstSuffix);
            long suffix = parents[record] - firstSuffix;
            firstChildren[record + 1] = firstChildren[record] + counts[suffix];
            counts[suffix] = firstChildren[record];
        }

        return firstChildren;
    }

    // The n-grams that begin with one word are consecutive nodes. Taking those words in the file's order sorts all siblings.
    [MethodImpl(Hot.Loop)]
    private void PlaceChildren(int length, IntegerArray nextRecords, int[] fileWords)
    {
        IntegerArray suffixes = trie.Suffixes(job);
        long firstSuffix = trie.LevelStart(length - 1);
        long count = trie.LevelStart(length + 1) - trie.LevelStart(length);
        var placed = IntegerArray.Allocate(count, trie.NodeCount, job);
        var oldest = IntegerArray.Allocate(count, fileWords.Length, job);
        nodes.Add(placed);
        words.Add(oldest);
        IntegerArray.Reader ahead = nextRecords.Unchecked;
        for (int word = 0; word < fileWords.Length; word++)
        {
            long node = trie.FirstDescendant(NGramTrie.Unigram(fileWords[word]), length - 1);
            long end = trie.FirstDescendant(NGramTrie.Unigram(fileWords[word]) + 1, length - 1);
            for (; node < end; node++)
            {
                if (node % Grain == 0) job.Progress($"Reversing {length}-grams", (double)word / fileWords.Length);
                if (node + Lookahead < end) ahead.Prefetch(suffixes[node + Lookahead] - firstSuffix);
                long record = nextRecords[suffixes[node] - firstSuffix]++;
                placed[record] = node;
                oldest[record] = word;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void PackRecords(
        int length, TrieLevel level, long begin, long end, ref BitWriter writer, ValueCode probability, ValueCode backoff)
    {
        IntegerArray levelNodes = nodes[length - 1];
        IntegerArray levelWords = words[length - 1];
        IntegerArray? firstChildren = length < trie.Order ? pointers[length - 1] : null;
        bool isBackoffFirst = level.Backoff.Offset < level.Probability.Offset;
        for (long record = begin; record < end; record++)
        {
            if (record + Lookahead < level.Count) Prefetch(levelNodes[record + Lookahead]);
            bool isSpare = record == level.Count;
            uint probabilityCode = isSpare ? 0 : probability(levelNodes[record]);
            uint backoffCode = isSpare || firstChildren is null ? 0 : backoff(levelNodes[record]);
            writer.Write(isSpare ? 0 : levelWords[record], level.Word.Width);
            if (isBackoffFirst) writer.Write(backoffCode, level.Backoff.Width);
            writer.Write(probabilityCode, level.Probability.Width);
            if (!isBackoffFirst) writer.Write(backoffCode, level.Backoff.Width);
            writer.Write(firstChildren is null ? 0 : firstChildren[record], level.Pointer.Width);
            writer.Write(0, level.RecordBits - level.Pointer.End);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Prefetch(long node)
    {
        model.Probabilities.Prefetch(node);
        if (node < trie.HistoryCount) model.Backoffs.Prefetch(node);
    }

    private struct BitWriter(byte* target)
    {
        private ulong pending;
        private int filled;

        /// <summary>Appends the low bits of a value: up to <see cref="BitField.Widest"/>.</summary>
        [MethodImpl(Hot.Inline)]
        public void Write(long value, int width)
        {
            ulong bits = (ulong)value & ((1UL << width) - 1);
            pending |= bits << filled;
            filled += width;
            if (filled < 64) return;
            Unsafe.WriteUnaligned(target, pending);
            target += sizeof(ulong);
            filled -= 64;
            pending = bits >> (width - filled);
        }

        public readonly void Flush()
        {
            for (int bit = 0; bit < filled; bit += 8) target[bit / 8] = (byte)(pending >> bit);
        }
    }
}
