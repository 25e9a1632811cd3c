using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>The bytes of a probing file, checked so that every look-up ends and every value is a number.</summary>
internal sealed unsafe class ProbingFile
{
    private const long Grain = 1 << 18;
    private const float HighestBackoff = 1000;

    private readonly NativeArray<byte> bytes;
    private readonly ProbingLayout layout;
    private readonly ProbingTable[] tables;

    public ProbingFile(ModelSource source, NativeArray<byte> bytes, ProbingLayout layout, int wordCount, Job job)
    {
        this.bytes = bytes;
        this.layout = layout;
        Source = source;
        WordCount = wordCount;
        tables = [.. Enumerable.Range(1, Order).Select(length => layout.Table(bytes, length))];
        for (int word = 0; word < wordCount; word++) CheckValues(Unigram(word), hasBackoff: true);
        Counts = [layout.Header.Counts[0], .. Enumerable.Range(2, Order - 1).Select(length => CheckTable(length, job))];
    }

    public ModelSource Source { get; }

    public int Order => layout.Header.Order;

    /// <summary>The number of ids.</summary>
    public int WordCount { get; }

    /// <summary>
    /// The n-grams of each length. The header leaves out the suffixes that KenLM added, and these counts do not.
    /// </summary>
    public long[] Counts { get; }

    /// <summary>log10 of the probability, without the flag in its sign. Adding 0 turns minus zero into plain zero.</summary>
    [MethodImpl(Hot.Inline)]
    public static float Probability(uint* values) =>
        Math.Max(KenLMValues.FromBits(values[0] | KenLMValues.SignBit), Log10.Zero) + 0;

    [MethodImpl(Hot.Inline)]
    public static float Backoff(uint* values) => Math.Max(KenLMValues.FromBits(values[1]), Log10.Zero) + 0;

    /// <summary>Whether the flags say that a longer n-gram ends with this one.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool IsSuffix(uint* values) => values[0] < KenLMValues.SignBit;

    /// <summary>Whether the flags allow that a longer n-gram begins with this one.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool MayBePrefix(uint* values) => values[1] != KenLMValues.SignBit;

    /// <summary>A word's values. Like the tables, they are valid while this object is held.</summary>
    [MethodImpl(Hot.Inline)]
    public uint* Unigram(int id) => layout.Unigram(bytes, id);

    /// <summary>The table of the n-grams of a length from 2 up.</summary>
    [MethodImpl(Hot.Inline)]
    public ProbingTable Table(int length) => tables[length - 1];

    private long CheckTable(int length, Job job)
    {
        ProbingTable table = Table(length);
        long count = 0;
        job.For(table.Slots, Grain, (begin, end) =>
        {
            job.Progress($"Checking {length}-grams", (double)begin / table.Slots);
            Interlocked.Add(ref count, CheckSlots(table, begin, end, length < Order));
        });
        long declared = layout.Header.Counts[length - 1];
        if (count == declared || (count > declared && length < Order)) return count;
        throw Source.Damaged($"its header counts {declared} {length}-grams, but it holds {count}");
    }

    // An altered key almost surely has its home elsewhere, and so gives itself away by the empty slots between.
    [MethodImpl(Hot.Loop)]
    private long CheckSlots(ProbingTable table, long begin, long end, bool hasBackoff)
    {
        long run = OccupiedBefore(table, begin);
        long count = 0;
        for (long slot = begin; slot < end; slot++)
        {
            ulong key = table.Key(slot);
            if (key == 0)
            {
                run = 0;
                continue;
            }

            long distance = slot - table.Home(key);
            if (distance + (distance < 0 ? table.Slots : 0) > run)
            {
                throw Source.Damaged("an n-gram lies where no search would find it");
            }

            CheckValues(table.Values(slot), hasBackoff);
            run++;
            count++;
        }

        return count;
    }

    private long OccupiedBefore(ProbingTable table, long slot)
    {
        for (long run = 0; run < table.Slots; run++)
        {
            if (table.Key((slot + table.Slots - 1 - run) % table.Slots) == 0) return run;
        }

        throw Source.Damaged("one of its tables has no empty slot");
    }

    [MethodImpl(Hot.Inline)]
    private void CheckValues(uint* values, bool hasBackoff)
    {
        bool isSound = !float.IsNaN(KenLMValues.FromBits(values[0]))
            && (!hasBackoff || KenLMValues.FromBits(values[1]) < HighestBackoff);
        if (!isSound) ThrowImpossibleValue();
    }

    private void ThrowImpossibleValue() => throw Source.Damaged("it holds a value that is no probability or back-off weight");
}
