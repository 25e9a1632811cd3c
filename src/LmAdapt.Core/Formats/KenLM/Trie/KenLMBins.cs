using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Formats;

/// <summary>KenLM's quantisation: bins that hold equally many of a level's values, each standing for its mean.</summary>
internal sealed unsafe class KenLMBins
{
    // Back-off codes 0 and 1 are minus zero and plus zero, whose sign is a flag.
    private const int ZeroCodes = 2;

    // An item to sort is a value's bits over as much of its position as fits.
    private const int PositionBits = 31;
    private const long Grain = 1 << 18;

    private readonly int reserved;

    private KenLMBins(Func<long, float> value, long count, int bits, int reserved, Job job)
    {
        this.reserved = reserved;
        Centers = new float[1 << bits];
        if (reserved > 0) Centers[0] = KenLMValues.FromBits(KenLMValues.SignBit);
        using NativeArray<ulong> items = job.Allocate<ulong>(count);
        long kept = Collect(value, items, job);
        using (var sorter = new KeySorter(PositionBits, job)) sorter.Sort(items.Pointer, kept, 32);
        Average(items, kept);
    }

    /// <summary>The value of each code, ascending after the reserved ones.</summary>
    public float[] Centers { get; }

    public static KenLMBins OfProbabilities(KenLMValues values, long begin, long count, int bits, Job job) =>
        new([MethodImpl(Hot.Loop)] (index) => values.Probability(begin + index), count, bits, 0, job);

    public static KenLMBins OfBackoffs(KenLMValues values, long begin, long count, int bits, Job job) =>
        new([MethodImpl(Hot.Loop)] (index) => values.Backoff(begin + index), count, bits, ZeroCodes, job);

    /// <summary>The code of the nearest centre. A tie goes to the higher one.</summary>
    [MethodImpl(Hot.Inline)]
    public uint Encode(float value)
    {
        float[] centers = Centers;
        int above = reserved;
        for (int size = centers.Length - reserved; size > 1; size -= size / 2)
        {
            above += centers[above + (size / 2) - 1] < value ? size / 2 : 0;
        }

        bool isLowerNearer = above > reserved && (float)(value - centers[above - 1]) < (float)(centers[above] - value);
        return (uint)(isLowerNearer ? above - 1 : above);
    }

    [MethodImpl(Hot.Inline)]
    public uint EncodeBackoff(float value)
    {
        if (value != 0) return Encode(value);
        return KenLMValues.BitsOf(value) == KenLMValues.SignBit ? 0u : 1u;
    }

    // Floats order as their bits do, once negative ones are complemented and positive ones lifted above those.
    [MethodImpl(Hot.Inline)]
    private static uint ToSortable(uint bits) => bits >= KenLMValues.SignBit ? ~bits : bits | KenLMValues.SignBit;

    [MethodImpl(Hot.Inline)]
    private static uint FromSortable(uint key) => key >= KenLMValues.SignBit ? key & ~KenLMValues.SignBit : ~key;

    [MethodImpl(Hot.Loop)]
    private long Collect(Func<long, float> value, NativeArray<ulong> items, Job job)
    {
        long kept = 0;
        for (long index = 0; index < items.Length; index++)
        {
            if (index % Grain == 0) job.Progress("Quantising", (double)index / items.Length);
            float next = value(index);
            if (next == 0 && reserved > 0) continue;
            items[kept] = ((ulong)ToSortable(KenLMValues.BitsOf(next)) << PositionBits) | ((ulong)kept & int.MaxValue);
            kept++;
        }

        return kept;
    }

    // An empty bin repeats the one before it.
    [MethodImpl(Hot.Loop)]
    private void Average(NativeArray<ulong> sorted, long count)
    {
        int bins = Centers.Length - reserved;
        float center = float.NegativeInfinity;
        for (int bin = 0; bin < bins; bin++)
        {
            long begin = count * bin / bins;
            long end = count * (bin + 1) / bins;
            double sum = 0;
            for (long i = begin; i < end; i++) sum += KenLMValues.FromBits(FromSortable((uint)(sorted[i] >> PositionBits)));
            if (end > begin) center = (float)(sum / (end - begin));
            Centers[reserved + bin] = center;
        }
    }
}
