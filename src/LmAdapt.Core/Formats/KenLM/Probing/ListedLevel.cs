using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>
/// What each slot of one probing table has been found to hold: the slots of its prefix and its suffix in the table below.
/// For a bigram those are its two words. Threads may record findings at the same time.
/// </summary>
internal sealed unsafe class ListedLevel(long slots, Job job) : IDisposable
{
    /// <summary>The most slots that the numbers here can tell apart.</summary>
    public const long MostSlots = int.MaxValue;

    // The prefix plus one in the high half and the suffix in the low, so that 0 is a slot of which nothing is known.
    private readonly NativeArray<long> parts = job.Allocate<long>(slots);
    private long count;

    /// <summary>The slots that have been explained.</summary>
    public long Count => Interlocked.Read(ref count);

    public long Slots => slots;

    [MethodImpl(Hot.Inline)]
    public bool IsKnown(long slot) => parts[slot] != 0;

    [MethodImpl(Hot.Inline)]
    public int Prefix(long slot) => (int)(parts[slot] >> 32) - 1;

    [MethodImpl(Hot.Inline)]
    public int Suffix(long slot) => (int)parts[slot];

    /// <summary>
    /// Among billions of candidates, one may share its key with a stored n-gram by chance. The slot then goes to the
    /// one with the higher <paramref name="plausibility"/>, whichever came first.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Record(long slot, int prefix, int suffix, Func<int, int, double> plausibility)
    {
        long claim = ((prefix + 1L) << 32) | (uint)suffix;
        if (Interlocked.CompareExchange(ref parts.Pointer[slot], claim, 0) == 0)
        {
            Interlocked.Increment(ref count);
            return;
        }

        lock (parts)
        {
            int order = plausibility(prefix, suffix).CompareTo(plausibility(Prefix(slot), Suffix(slot)));
            if (order > 0 || (order == 0 && claim < parts[slot])) parts[slot] = claim;
        }
    }

    public void Dispose() => parts.Dispose();
}
