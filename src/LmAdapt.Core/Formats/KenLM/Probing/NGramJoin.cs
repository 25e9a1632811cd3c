using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>
/// Finds the n-grams of one probing table above the bigrams. The prefix and the suffix of each are in the table below, and
/// overlap in all but one word. So every two n-grams there that overlap like that are a candidate, whose key is looked up.
/// </summary>
internal sealed unsafe class NGramJoin(ProbingFile file, ProbingListing listing, int length, Job job)
{
    // 2^15 words of the filter are 256 KB, which any processor's second cache holds.
    private const int CachedIndexBits = 15;

    // Overlaps with fewer candidates than this for each pair of regions are not worth sorting into regions.
    private const int FewestPerRegionPair = 4;
    private const long Grain = 1 << 12;

    private readonly ProbingTable table = file.Table(length);
    private readonly ListedLevel found = listing.Level(length);
    private readonly Func<int, int, double> plausibility = (prefix, suffix) => listing.Plausibility(length, prefix, suffix);
    private readonly string stage = $"Listing {length}-grams";
    private long candidates, tried;

    /// <param name="trustFlags">Whether to leave out the n-grams whose flags say that they extend no further.</param>
    public void Run(bool trustFlags)
    {
        using var filter = new KeyFilter(table, file.Counts[length - 1], job);
        using JoinSide prefixes = JoinSide.Prefixes(file, listing, length - 1, trustFlags, job);
        using JoinSide suffixes = JoinSide.Suffixes(file, listing, length - 1, trustFlags, job);
        int regionBits = Math.Max(0, filter.IndexBits - CachedIndexBits);
        long fewestLarge = Math.Max(Grain, (long)FewestPerRegionPair << (2 * regionBits));
        var large = new List<long>();
        for (long overlap = 0; overlap < prefixes.OverlapCount; overlap++)
        {
            long pairs = (long)prefixes[overlap].Length * suffixes[overlap].Length;
            candidates += pairs;
            if (pairs >= fewestLarge) large.Add(overlap);
        }

        job.Detail($"{file.Source.Path}: Trying {candidates} candidates for {file.Counts[length - 1]} {length}-grams.");
        job.For(prefixes.OverlapCount, Grain, (begin, end) => TrySmall(prefixes, suffixes, begin, end, fewestLarge, filter));
        TryLarge(prefixes, suffixes, large, regionBits, filter);
    }

    [MethodImpl(Hot.Inline)]
    private static ReadOnlySpan<KeyPart> Region(ReadOnlySpan<KeyPart> parts, int[] starts, int region) =>
        parts.Slice(starts[region], starts[region + 1] - starts[region]);

    [MethodImpl(Hot.Loop)]
    private void TrySmall(JoinSide prefixes, JoinSide suffixes, long begin, long end, long fewestLarge, KeyFilter filter)
    {
        long done = 0;
        for (long overlap = begin; overlap < end; overlap++)
        {
            if ((long)prefixes[overlap].Length * suffixes[overlap].Length < fewestLarge)
            {
                done += TryPairs(prefixes[overlap], suffixes[overlap], filter);
            }
        }

        Report(done);
    }

    // A key is its two parts XORed, and so is its region: its highest bits. Taking the keys of one region at a time, from
    // all the common overlaps, keeps that region of the filter in the cache. Nearly all candidates are tried here.
    private void TryLarge(JoinSide prefixes, JoinSide suffixes, List<long> overlaps, int regionBits, KeyFilter filter)
    {
        var prefixStarts = new int[overlaps.Count][];
        var suffixStarts = new int[overlaps.Count][];
        job.For(overlaps.Count, i =>
        {
            prefixStarts[i] = prefixes.SortIntoRegions(overlaps[i], regionBits);
            suffixStarts[i] = suffixes.SortIntoRegions(overlaps[i], regionBits);
        });
        job.For(1 << regionBits, region =>
        {
            for (int i = 0; i < overlaps.Count; i++)
            {
                TryRegion(prefixes[overlaps[i]], prefixStarts[i], suffixes[overlaps[i]], suffixStarts[i], region, filter);
            }
        });
    }

    [MethodImpl(Hot.Loop)]
    private void TryRegion(
        Span<KeyPart> prefixes, int[] prefixStarts, Span<KeyPart> suffixes, int[] suffixStarts, int region, KeyFilter filter)
    {
        long done = 0;
        for (int own = 0; own + 1 < prefixStarts.Length; own++)
        {
            done += TryPairs(Region(prefixes, prefixStarts, own), Region(suffixes, suffixStarts, own ^ region), filter);
        }

        Report(done);
    }

    // Gives the number of candidates.
    [MethodImpl(Hot.Loop)]
    private long TryPairs(ReadOnlySpan<KeyPart> prefixes, ReadOnlySpan<KeyPart> suffixes, KeyFilter filter)
    {
        ulong* words = filter.Words;
        int shift = 64 - filter.IndexBits;
        fixed (KeyPart* first = suffixes)
        {
            KeyPart* end = first + suffixes.Length;
            foreach (ref readonly KeyPart prefix in prefixes)
            {
                ulong wordPart = prefix.Value;
                for (KeyPart* suffix = first; suffix < end; suffix++)
                {
                    if (KeyFilter.MayHold(words, shift, wordPart ^ suffix->Value)) Try(prefix, *suffix);
                }
            }
        }

        return (long)prefixes.Length * suffixes.Length;
    }

    [MethodImpl(Hot.Loop)]
    private void Try(in KeyPart prefix, in KeyPart suffix)
    {
        long slot = table.Find(prefix.Value ^ suffix.Value);
        if (slot != ProbingTable.None) found.Record(slot, prefix.Slot, suffix.Slot, plausibility);
    }

    private void Report(long done) => job.Progress(stage, (double)Interlocked.Add(ref tried, done) / Math.Max(1, candidates));
}
