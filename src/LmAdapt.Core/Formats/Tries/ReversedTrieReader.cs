using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>
/// Lists the n-grams of a reversed trie, as rows for <see cref="ModelAssembly"/>. It checks all that it follows.
/// </summary>
/// <param name="levels">Unigrams first. The caller has checked that their tables lie within the file.</param>
internal sealed unsafe class ReversedTrieReader(
    ModelSource source, NativeArray<byte> file, IReadOnlyList<TrieLevel> levels, Job job)
{
    private const long Grain = 1 << 14;

    // Rounding may lift a probability of 1 a little. The bound on back-off weights is that of ARPA files.
    private const float HighestProbability = 1e-3f, HighestBackoff = 1000;

    private const float AsGoodAsZero = Log10.Zero + 0.01f;
    private const int SignBit = int.MinValue;

    private readonly long[] counts = new long[levels.Count];

    /// <summary>What turns a stored value into log10.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether the header's counts may be wrong and children out of order, as in files that Sphinx writes.</summary>
    public bool IsLenient { get; init; }

    /// <summary>The n-grams of each length that the pointers led to.</summary>
    public IReadOnlyList<long> Counts => counts;

    /// <param name="ids">The vocabulary's id for each of the file's.</param>
    public BackoffModel Read(ModelAssembly assembly, int[] ids, bool isRounded)
    {
        using NativeArray<int> rows = ListRows(ids);
        return assembly.Build(rows, counts.Skip(1).Sum(), isRounded);
    }

    private static int RowLength(int length) => length + SortedSequences.RowPayload;

    private NativeArray<int> ListRows(int[] ids)
    {
        var pointers = new IntegerArray[levels.Count - 1];
        counts[0] = levels[0].Count;
        for (int below = 0; below < pointers.Length; below++)
        {
            RequireRoom(below);
            pointers[below] = Pointers(below);
            counts[below + 1] = pointers[below][counts[below]];
        }

        RequireRoom(levels.Count - 1);
        NativeArray<int> rows = job.Allocate<int>(counts.Select((count, below) => count * RowLength(below + 1)).Sum());
        ListUnigrams(rows.Pointer, ids);
        long start = 0;
        for (int length = 2; length <= levels.Count; length++)
        {
            using IntegerArray children = pointers[length - 2];
            long parents = counts[length - 2];
            var stage = new Stage(length, children, start, start + (parents * RowLength(length - 1)));
            job.For(parents, Grain, (begin, end) => ListChildren(stage, begin, end, rows, ids));
            start = stage.FirstRow;
        }

        GC.KeepAlive(file);
        return rows;
    }

    private void RequireRoom(int index)
    {
        TrieLevel level = levels[index];
        long recordsInFile = (file.Length - level.Start) * 8 / level.RecordBits;
        bool fits = IsLenient ? counts[index] < recordsInFile : counts[index] == level.Count;
        if (!fits)
        {
            throw source.Damaged($"its header counts {level.Count} {index + 1}-grams, but its pointers lead to {counts[index]}");
        }
    }

    [MethodImpl(Hot.Loop)]
    private IntegerArray Pointers(int index)
    {
        job.Progress($"Opening {index + 2}-grams");
        TrieLevel level = levels[index];
        byte* records = file.Pointer + level.Start;
        var highStarts = (long*)(file.Pointer + level.HighPointers);
        BitField field = level.Pointer;
        long limit = file.Length * 8 / levels[index + 1].RecordBits;
        var pointers = IntegerArray.Allocate(counts[index] + 1, limit, job);
        long high = 0;
        long previous = 0;
        for (long record = 0; record < pointers.Length; record++)
        {
            while (high + 1 < level.HighPointerCount && highStarts[high + 1] <= record) high++;
            long pointer = (high << field.Width) | field.Read(records, record * level.RecordBits);
            if (pointer < previous || pointer > (record == 0 ? 0 : limit))
            {
                throw source.Damaged($"the pointers of its {index + 1}-grams are out of order");
            }

            pointers[record] = pointer;
            previous = pointer;
        }

        return pointers;
    }

    [MethodImpl(Hot.Loop)]
    private void ListUnigrams(int* row, int[] ids)
    {
        TrieLevel level = levels[0];
        for (int word = 0; word < ids.Length; word++, row += RowLength(1))
        {
            row[0] = ~ids[word];
            ReadValues(level, (long)word * level.RecordBits, (float*)(row + 1));
        }
    }

    // A child's row is its own word, and then the words of its parent's row.
    [MethodImpl(Hot.Loop)]
    private void ListChildren(Stage stage, long begin, long end, NativeArray<int> rows, int[] ids)
    {
        int length = stage.Length;
        TrieLevel level = levels[length - 1];
        byte* records = file.Pointer + level.Start;
        BitField field = level.Word;
        long child = stage.Children[begin];
        job.Progress($"Opening {length}-grams", (double)begin / stage.Children.Length);
        int* row = rows.Pointer + stage.FirstRow + (child * RowLength(length));
        for (long parent = begin; parent < end; parent++)
        {
            int* suffix = rows.Pointer + stage.FirstParentRow + (parent * RowLength(length - 1));
            long previous = -1;
            for (long last = stage.Children[parent + 1]; child < last; child++, row += RowLength(length))
            {
                long bit = child * level.RecordBits;
                long word = field.Read(records, bit);
                if (word >= ids.Length || (word <= previous && !IsLenient))
                {
                    throw source.Damaged($"the words of its {length}-grams are out of order");
                }

                previous = word;
                row[0] = ids[word];
                for (int i = 1; i < length; i++) row[i] = suffix[i - 1];
                ReadValues(level, bit, (float*)(row + length));
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private void ReadValues(TrieLevel level, long bit, float* values)
    {
        float probability = Value(level, level.Probability, level.ProbabilityTable, bit);
        float backoff = level.Backoff.Width == 0 ? 0 : Value(level, level.Backoff, level.BackoffTable, bit);
        if (!(probability <= HighestProbability && backoff < HighestBackoff)) ThrowImpossibleValue();
        if (probability > 0) probability = 0;
        values[0] = probability < AsGoodAsZero ? Log10.Zero : probability;
        values[1] = backoff < AsGoodAsZero ? Log10.Zero : backoff;
    }

    [MethodImpl(Hot.Inline)]
    private float Value(TrieLevel level, BitField field, long table, long bit)
    {
        int bits = (int)field.Read(file.Pointer + level.Start, bit);
        if (table != TrieLevel.Absent) bits = Unsafe.ReadUnaligned<int>(file.Pointer + table + (sizeof(float) * (long)bits));
        else if (field.Width == 31) bits |= SignBit;
        return (float)(Unsafe.As<int, float>(ref bits) * Scale);
    }

    private void ThrowImpossibleValue() => throw source.Damaged("it holds a value that is no probability or back-off weight");

    // The n-grams of one length: where each parent's children begin, and where the rows of both lengths do.
    private sealed record Stage(int Length, IntegerArray Children, long FirstParentRow, long FirstRow);
}
