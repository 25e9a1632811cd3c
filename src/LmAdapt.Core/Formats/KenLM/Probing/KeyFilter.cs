using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>
/// A Bloom filter in front of a probing table. A key sets four bits in the one word that its highest bits choose, so keys that
/// share their highest bits stay within one stretch of the filter, which can be held in the processor's cache.
/// </summary>
internal sealed unsafe class KeyFilter : IDisposable
{
    private const long Grain = 1 << 20;
    private const int MostKeysPerWord = 3;

    private readonly NativeArray<ulong> words;

    [MethodImpl(Hot.Loop)]
    public KeyFilter(ProbingTable table, long count, Job job)
    {
        IndexBits = Bits.Needed(count / MostKeysPerWord);
        words = job.AllocateScratch<ulong>(1L << IndexBits);
        for (long slot = 0; slot < table.Slots; slot++)
        {
            if (slot % Grain == 0) job.Cancellation.ThrowIfCancellationRequested();
            ulong key = table.Key(slot);
            if (key == 0) continue;
            for (int number = 0; number < 4; number++) words.Pointer[key >> (64 - IndexBits)] |= 1UL << Place(key, number);
        }
    }

    /// <summary>The highest bits of a key that choose its word.</summary>
    public int IndexBits { get; }

    /// <summary>Valid until the filter is disposed.</summary>
    public ulong* Words => words.Pointer;

    /// <summary>False if the key is surely not in the table.</summary>
    /// <param name="shift">64 less <see cref="IndexBits"/>.</param>
    [MethodImpl(Hot.Inline)]
    public static bool MayHold(ulong* words, int shift, ulong key)
    {
        ulong word = words[key >> shift];
        return ((word >> Place(key, 0)) & (word >> Place(key, 1)) & (word >> Place(key, 2)) & (word >> Place(key, 3)) & 1) != 0;
    }

    public void Dispose() => words.Dispose();

    // A shift uses only the low six bits of this.
    [MethodImpl(Hot.Inline)]
    private static int Place(ulong key, int number) => (int)(key >> (6 * number));
}
