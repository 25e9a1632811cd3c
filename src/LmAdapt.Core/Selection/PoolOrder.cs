using System.Runtime.CompilerServices;

namespace LmAdapt.Selection;

/// <summary>The numbers of a pool's candidates in some order. It counts toward the job's memory limit, and spills past it.</summary>
internal sealed class PoolOrder : IDisposable
{
    private const int DigitBits = 11;
    private const int Digits = (64 + DigitBits - 1) / DigitBits;

    private readonly NativeArray<int> items;

    private PoolOrder(NativeArray<int> items) => this.items = items;

    public int Count => (int)items.Length;

    public int this[int place] => items[place];

    public IEnumerable<int> Items => Enumerable.Range(0, Count).Select(place => items[place]);

    public static PoolOrder Of(IEnumerable<int> candidates, Job job)
    {
        var list = new NativeList<int>(job);
        foreach (int candidate in candidates) list.Add(candidate);
        return new(list.Finish());
    }

    [MethodImpl(Hot.Loop)]
    public static PoolOrder Identity(int count, Job job)
    {
        NativeArray<int> items = job.Allocate<int>(count);
        for (int i = 0; i < count; i++) items[i] = i;
        return new(items);
    }

    public static PoolOrder Shuffled(int count, SeededRandom random, Job job)
    {
        PoolOrder order = Identity(count, job);
        random.Shuffle(order.items.Slice(0, count));
        return order;
    }

    /// <summary>All candidates by their scores times <paramref name="sign"/>, lowest first. Ties keep the pool's order.</summary>
    public static PoolOrder Ascending(NativeArray<double> scores, int sign, Job job)
    {
        PoolOrder order = Identity((int)scores.Length, job);
        order.Sort(scores, sign, job);
        return order;
    }

    /// <summary>Sorts by the candidates' scores times <paramref name="sign"/>, lowest first. Ties keep their order.</summary>
    [MethodImpl(Hot.Loop)]
    public void Sort(NativeArray<double> scores, int sign, Job job)
    {
        using NativeArray<ulong> keys = job.Allocate<ulong>(Count), otherKeys = job.Allocate<ulong>(Count);
        using NativeArray<int> others = job.Allocate<int>(Count);
        for (int place = 0; place < Count; place++) keys[place] = KeyOf(sign * scores[items[place]]);
        for (int digit = 0; digit < Digits; digit += 2)
        {
            job.Progress("Ranking", (double)digit / Digits);
            Distribute(keys, items, otherKeys, others, digit * DigitBits);
            Distribute(otherKeys, others, keys, items, (digit + 1) * DigitBits);
        }
    }

    /// <summary>Draws the candidates at random, without replacement. It moves each to the front.</summary>
    public IEnumerable<int> Draw(SeededRandom random)
    {
        for (int place = 0; place < Count; place++)
        {
            int other = place + random.Next(Count - place);
            int drawn = items[other];
            items[other] = items[place];
            items[place] = drawn;
            yield return drawn;
        }
    }

    /// <summary>Copies of the order's runs of <paramref name="length"/> candidates.</summary>
    public IEnumerable<int[]> Runs(int length)
    {
        for (long first = 0; first < Count; first += length) yield return items.Slice(first, (int)Math.Min(length, Count - first)).ToArray();
    }

    public void Dispose() => items.Dispose();

    // A whole number that sorts as the score does, with both zeros alike and NaN first.
    [MethodImpl(Hot.Inline)]
    private static ulong KeyOf(double score)
    {
        if (double.IsNaN(score)) return 0;
        long bits = score == 0 ? 0 : BitConverter.DoubleToInt64Bits(score);
        return (ulong)(bits < 0 ? ~bits : bits | long.MinValue);
    }

    // One pass of a radix sort. It reads and writes in streams, which suits arrays that lie in files.
    [MethodImpl(Hot.Loop)]
    private static void Distribute(
        NativeArray<ulong> keys, NativeArray<int> values, NativeArray<ulong> sortedKeys, NativeArray<int> sortedValues, int shift)
    {
        const int Mask = (1 << DigitBits) - 1;
        var places = new int[Mask + 2];
        for (long i = 0; i < keys.Length; i++) places[((keys[i] >> shift) & Mask) + 1]++;
        for (int digit = 1; digit < places.Length; digit++) places[digit] += places[digit - 1];
        for (long i = 0; i < keys.Length; i++)
        {
            int place = places[(keys[i] >> shift) & Mask]++;
            sortedKeys[place] = keys[i];
            sortedValues[place] = values[i];
        }
    }
}
