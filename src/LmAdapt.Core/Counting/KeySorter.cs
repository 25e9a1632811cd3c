using System.Runtime.CompilerServices;

namespace LmAdapt.Counting;

/// <summary>Sorts 64-bit items by the bits from <paramref name="shift"/> up, stably: by rank or by radix as their number suits.</summary>
internal sealed unsafe class KeySorter(int shift, Job job) : IDisposable
{
    private const int LargestByRank = 48, WidestDigit = 11;

    private readonly long[] buckets = new long[1 << WidestDigit];
    private MemoryBlock scratch = job.Workspace.AllocateInMemory(1 << 16);

    /// <summary>The items must ascend in their bits below the key, so that every method gives the same order.</summary>
    [MethodImpl(Hot.Loop)]
    public void Sort(ulong* items, long count, int keyBits)
    {
        if (count * sizeof(ulong) > scratch.Length)
        {
            scratch.Dispose();
            scratch = job.Workspace.AllocateInMemory(count * sizeof(ulong) * 5 / 4);
        }

        var spare = (ulong*)scratch.Pointer;
        ulong* sorted = count <= LargestByRank ? ByRank(items, spare, (int)count) : ByRadix(items, spare, count, keyBits);
        for (long i = 0; sorted != items && i < count; i++) items[i] = sorted[i];
    }

    public void Dispose() => scratch.Dispose();

    // Quadratic, but without a branch to mispredict. Items are distinct, so each rank is taken once.
    [MethodImpl(Hot.Inline)]
    private static ulong* ByRank(ulong* items, ulong* target, int count)
    {
        for (int i = 0; i < count; i++)
        {
            ulong item = items[i], rank = 0;
            for (int j = 0; j < count; j++) rank += (items[j] - item) >> 63;
            target[rank] = item;
        }

        return target;
    }

    [MethodImpl(Hot.Loop)]
    private ulong* ByRadix(ulong* source, ulong* target, long count, int keyBits)
    {
        int widest = count < 512 ? 7 : WidestDigit, passes = (keyBits + widest - 1) / widest, width = (keyBits + passes - 1) / passes;
        ulong mask = (1UL << width) - 1;
        fixed (long* starts = buckets)
        {
            for (int at = shift; at < shift + keyBits; at += width)
            {
                new Span<long>(starts, 1 << width).Clear();
                for (long i = 0; i < count; i++) starts[(source[i] >> at) & mask]++;
                for (long digit = 0, sum = 0; digit <= (long)mask; digit++) (starts[digit], sum) = (sum, sum + starts[digit]);
                for (long i = 0; i < count; i++) target[starts[(source[i] >> at) & mask]++] = source[i];
                ulong* filled = target;
                target = source;
                source = filled;
            }
        }

        return source;
    }
}
