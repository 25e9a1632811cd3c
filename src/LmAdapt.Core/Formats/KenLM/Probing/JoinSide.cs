using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LmAdapt.Formats;

/// <summary>What the n-gram in a slot adds to the key of a longer one.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct KeyPart(ulong Value, int Slot);

/// <summary>
/// The n-grams that can be one side of a longer one, grouped by their overlap: the words that they share with the other side.
/// </summary>
internal sealed unsafe class JoinSide : IDisposable
{
    private const long Grain = 1 << 18;
    private const int Excluded = -1;

    private readonly NativeArray<KeyPart> parts;
    private readonly NativeArray<int> starts;

    // A counting sort of the slots by their overlaps.
    private JoinSide(ListedLevel level, long overlapCount, Func<int, int> overlapOf, Func<int, ulong> partOf, Job job)
    {
        OverlapCount = overlapCount;
        starts = job.Allocate<int>(overlapCount + 2);
        ForEachSlot((_, overlap) => starts[overlap + 2L]++);
        for (long overlap = 2; overlap < starts.Length; overlap++) starts[overlap] += starts[overlap - 1];
        parts = job.Allocate<KeyPart>(starts[overlapCount + 1]);
        ForEachSlot((slot, overlap) => parts[starts[overlap + 1L]++] = new(partOf(slot), slot));

        void ForEachSlot(Action<int, int> visit)
        {
            for (int slot = 0; slot < level.Slots; slot++)
            {
                if (slot % Grain == 0) job.Cancellation.ThrowIfCancellationRequested();
                int overlap = level.IsKnown(slot) ? overlapOf(slot) : Excluded;
                if (overlap != Excluded) visit(slot, overlap);
            }
        }
    }

    /// <summary>An overlap is a slot two tables below the longer n-grams, or a word's id.</summary>
    public long OverlapCount { get; }

    public Span<KeyPart> this[long overlap]
    {
        [MethodImpl(Hot.Inline)]
        get => parts.Slice(starts[overlap], starts[overlap + 1] - starts[overlap]);
    }

    /// <summary>The n-grams of that length as prefixes. Each adds its oldest word to the key.</summary>
    public static JoinSide Prefixes(ProbingFile file, ProbingListing listing, int length, bool trustFlags, Job job)
    {
        ListedLevel level = listing.Level(length);
        ProbingTable table = file.Table(length);
        return new(
            level,
            listing.SlotCount(length - 1),
            slot => !trustFlags || ProbingFile.MayBePrefix(table.Values(slot)) ? level.Suffix(slot) : Excluded,
            slot => KenLMHash.WordPart(listing.OldestWord(length, slot)),
            job);
    }

    /// <summary>The n-grams of that length as suffixes. Each adds its own key.</summary>
    public static JoinSide Suffixes(ProbingFile file, ProbingListing listing, int length, bool trustFlags, Job job)
    {
        ListedLevel level = listing.Level(length);
        ProbingTable table = file.Table(length);
        return new(
            level,
            listing.SlotCount(length - 1),
            slot => !trustFlags || ProbingFile.IsSuffix(table.Values(slot)) ? level.Prefix(slot) : Excluded,
            slot => KenLMHash.SuffixPart(table.Key(slot)),
            job);
    }

    /// <summary>
    /// Sorts an overlap's parts by their highest bits. Gives where each value of those begins, and then the end.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public int[] SortIntoRegions(long overlap, int regionBits)
    {
        Span<KeyPart> sorted = this[overlap];
        if (regionBits == 0) return [0, sorted.Length];
        int shift = 64 - regionBits;
        var regionStarts = new int[(1 << regionBits) + 1];
        foreach (KeyPart part in sorted) regionStarts[(part.Value >> shift) + 1]++;
        for (int region = 1; region < regionStarts.Length; region++) regionStarts[region] += regionStarts[region - 1];
        int[] next = [.. regionStarts];
        foreach (KeyPart part in sorted.ToArray()) sorted[next[part.Value >> shift]++] = part;
        return regionStarts;
    }

    public void Dispose()
    {
        parts.Dispose();
        starts.Dispose();
    }
}
