using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Builds a model from rows that come one length after another, in any order within a length. It needs little more memory than
/// the model, because each row is reduced at once to its history's node and its last word. If a history is missing or an
/// n-gram repeats, everything goes to <see cref="ModelAssembly"/>, which mends that.
/// </summary>
internal sealed class LevelAssembly : IDisposable
{
    private readonly string path;
    private readonly Vocabulary vocabulary;
    private readonly int order;
    private readonly Job job;
    private readonly NativeList<uint> words;
    private readonly NativeList<uint> firstChildren;
    private readonly NativeList<float> probabilities;
    private readonly NativeList<float> backoffs;
    private readonly List<long> levelStarts;
    private readonly float statedStart;

    // The unigrams as they were given, and then each row that found no place.
    private readonly NativeList<int> looseRows;

    private long longerRows;
    private bool needsMending;
    private NGramTrie shorter;
    private ChildIndex? index;
    private ChildBuckets? buckets;

    public LevelAssembly(string path, Vocabulary vocabulary, int order, ReadOnlySpan<int> unigramRows, Job job)
    {
        this.path = path;
        this.vocabulary = vocabulary;
        this.order = order;
        this.job = job;
        looseRows = new(job);
        looseRows.Add(unigramRows);
        words = new(job);
        firstChildren = new(job);
        probabilities = new(job);
        backoffs = new(job);
        levelStarts = [0, 1, 1 + vocabulary.Size];

        // At order 2 the unigrams keep their back-off weights.
        BackoffModel unigrams = new ModelAssembly(path, vocabulary, 2, job).Build(looseRows.Finish(), 0, isRounded: false);
        statedStart = unigrams.StatedStart;
        CopyUnigrams(unigrams);
        shorter = CurrentTrie();
    }

    private int Length => shorter.Order + 1;

    private int RowWidth => Length + SortedSequences.RowPayload;

    /// <summary>Makes ready for the n-grams that are one word longer than those so far.</summary>
    public void BeginLevel()
    {
        index = new(shorter, shorter.Order, job);
        buckets = new(shorter.NodeCount - shorter.HistoryCount, vocabulary.Size, Length < order ? 2 : 1, job);
    }

    /// <summary>Finds the node of each row's history. Any thread may call it.</summary>
    [MethodImpl(Hot.Loop)]
    public void FindHistories(ReadOnlySpan<int> rows, Span<long> histories)
    {
        int width = RowWidth;
        Span<int> next = stackalloc int[BatchSearch.Lanes];
        for (int first = 0; first < histories.Length; first += next.Length)
        {
            Span<long> nodes = histories.Slice(first, Math.Min(next.Length, histories.Length - first));
            ReadOnlySpan<int> batch = rows.Slice(first * width);
            for (int i = 0; i < nodes.Length; i++) nodes[i] = NGramTrie.Unigram(batch[i * width]);
            for (int place = 1; place < shorter.Order; place++)
            {
                for (int i = 0; i < nodes.Length; i++) next[i] = batch[(i * width) + place];
                shorter.FindChildren(nodes, next, index);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<long> histories)
    {
        int length = Length;
        int width = RowWidth;
        long firstHistory = shorter.HistoryCount;
        longerRows += histories.Length;
        bool hasRoom = vocabulary.Size + longerRows < uint.MaxValue;
        for (int i = 0; i < histories.Length; i++)
        {
            ReadOnlySpan<int> row = rows.Slice(i * width, width);
            if (histories[i] != NGramTrie.None && hasRoom)
            {
                buckets!.Add(histories[i] - firstHistory, ~row[length - 1], (uint)row[length] | ((long)row[length + 1] << 32));
                continue;
            }

            looseRows.Add(row);
            needsMending = true;
        }
    }

    public void EndLevel()
    {
        job.Progress("Sorting n-grams");
        index!.Dispose();
        var firstNodes = new List<long> { shorter.NodeCount };
        foreach (long count in buckets!.Counts) firstNodes.Add(firstNodes[^1] + count);
        long added = firstNodes[^1] - firstNodes[0];
        var arrays = new ModelArrays(
            words.Extend(added),
            firstChildren.Extend(shorter.NodeCount - shorter.HistoryCount),
            probabilities.Extend(added),
            Length < order ? backoffs.Extend(added) : null);
        SortBuckets(buckets, arrays, firstNodes);
        buckets.Dispose();
        levelStarts.Add(firstNodes[^1]);
        shorter = CurrentTrie();
    }

    /// <summary>The model, once every length has ended. Missing prefixes and repeated n-grams get a warning.</summary>
    public BackoffModel Finish()
    {
        if (needsMending) return Mend();
        return new(Path.GetFileName(path), shorter, probabilities.Finish(), backoffs.Finish(), isNormalized: false)
        {
            StatedStart = statedStart,
        };
    }

    public void Dispose()
    {
        index?.Dispose();
        buckets?.Dispose();
        looseRows.Finish().Dispose();
    }

    [MethodImpl(Hot.Loop)]
    private void CopyUnigrams(BackoffModel unigrams)
    {
        firstChildren.Add([1, (uint)levelStarts[2]]);
        words.Add(0);
        probabilities.Add(0);
        backoffs.Add(0);
        for (int word = 0; word < vocabulary.Size; word++)
        {
            words.Add((uint)word);
            probabilities.Add(unigrams.Probabilities[NGramTrie.Unigram(word)]);
            if (order > 1) backoffs.Add(unigrams.Backoffs[NGramTrie.Unigram(word)]);
        }
    }

    private NGramTrie CurrentTrie() =>
        new(vocabulary, [.. levelStarts], IntegerArray.Over(words.Finish()), IntegerArray.Over(firstChildren.Finish()));

    private void SortBuckets(ChildBuckets filled, ModelArrays arrays, List<long> firstNodes)
    {
        int taken = -1;
        job.OnThreads(Math.Min(job.Threads, filled.Counts.Count), (_, stopped) =>
        {
            using var sorter = new BucketSorter(filled, arrays, job);
            for (int bucket; !stopped() && (bucket = Interlocked.Increment(ref taken)) < filled.Counts.Count;)
            {
                long firstHistory = shorter.HistoryCount + ((long)bucket << filled.HistoryBits);
                long histories = Math.Min(1L << filled.HistoryBits, shorter.NodeCount - firstHistory);
                sorter.Place(bucket, firstHistory, (int)histories, firstNodes[bucket]);
            }

            if (sorter.FoundRepeat) needsMending = true;
        });
    }

    private BackoffModel Mend()
    {
        using (NativeArray<float> probability = probabilities.Finish(), backoff = backoffs.Finish())
        using (shorter)
        {
            for (int length = 2; length <= order; length++) AddRowsOf(length, probability, backoff);
        }

        var assembly = new ModelAssembly(path, vocabulary, order, job);
        BackoffModel model = assembly.Build(looseRows.Finish(), longerRows, isRounded: false);
        assembly.WarnOfRepairs();
        return model;
    }

    [MethodImpl(Hot.Loop)]
    private void AddRowsOf(int length, NativeArray<float> probability, NativeArray<float> backoff)
    {
        TrieCursor? cursor = null;
        for (long node = levelStarts[length]; node < levelStarts[length + 1]; node++)
        {
            if (node % (1 << 16) == 0) job.Progress("Mending the model");
            cursor ??= new(shorter, node);
            Span<int> row = looseRows.Append(length + SortedSequences.RowPayload);
            NGramRows.Fill(row, cursor.MoveTo(node), probability[node], length < order ? backoff[node] : 0);
        }
    }
}
