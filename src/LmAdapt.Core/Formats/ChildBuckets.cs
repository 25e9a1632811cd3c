using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>
/// Holds the n-grams of one length until all have come, in little more memory than they will take in the trie. Each bucket is
/// for a range of histories, so an entry needs only the low bits of its history beside its word and its values.
/// </summary>
internal sealed unsafe class ChildBuckets : IDisposable
{
    private const int PageBytes = 1 << 14;
    private const int MostBuckets = 512;
    private const int FewestHistoryBits = 6;

    // An entry is written as a key of 8 bytes and then two values, which may reach past its end.
    private const int Overhang = 16;

    private readonly NativeList<byte> pages;
    private readonly List<long>[] pagesOf;
    private readonly long[] counts;
    private readonly Cursor[] cursors;
    private readonly int keyBytes;
    private readonly int entriesPerPage;

    /// <param name="values">1 for a probability alone, 2 with a back-off weight.</param>
    public ChildBuckets(long histories, int vocabularySize, int values, Job job)
    {
        pages = new(job);
        HistoryBits = Math.Max(FewestHistoryBits, Bits.Needed(histories / MostBuckets));
        WordBits = Bits.Needed(vocabularySize);
        keyBytes = (HistoryBits + WordBits + 7) / 8;
        EntryBytes = keyBytes + (values * sizeof(float));
        entriesPerPage = (PageBytes - Overhang) / EntryBytes;
        counts = new long[(histories + (1L << HistoryBits) - 1) >> HistoryBits];
        cursors = new Cursor[counts.Length];
        pagesOf = [.. counts.Select(_ => new List<long>())];
    }

    /// <summary>Bucket k is for the histories from k shifted left by this many bits.</summary>
    public int HistoryBits { get; }

    public int WordBits { get; }

    public int EntryBytes { get; }

    /// <summary>The number of entries in each bucket.</summary>
    public IReadOnlyList<long> Counts => counts;

    /// <param name="history">Counted from the first history of its length.</param>
    /// <param name="values">The bits of the probability, and above them those of the back-off weight.</param>
    [MethodImpl(Hot.Inline)]
    public void Add(long history, int word, long values)
    {
        int bucket = (int)(history >> HistoryBits);
        ref Cursor cursor = ref cursors[bucket];
        if (cursor.Next == cursor.End) AddPage(bucket);
        byte* entry = pages.Pointer + cursor.Next;
        *(long*)entry = ((history & ((1L << HistoryBits) - 1)) << WordBits) | (uint)word;
        *(long*)(entry + keyBytes) = values;
        cursor.Next += EntryBytes;
        counts[bucket]++;
    }

    /// <summary>Moves a bucket's entries out, in the order in which they came.</summary>
    public void Take(int bucket, byte* target)
    {
        NativeArray<byte> all = pages.Finish();
        long left = counts[bucket] * EntryBytes;
        foreach (long page in pagesOf[bucket])
        {
            int size = (int)Math.Min(left, entriesPerPage * EntryBytes);
            all.Slice(page, size).CopyTo(new(target, size));
            all.Discard(page, page + PageBytes);
            target += size;
            left -= size;
        }
    }

    [MethodImpl(Hot.Inline)]
    public int WordOf(byte* entry) => (int)(*(long*)entry & ((1L << WordBits) - 1));

    /// <summary>The entry's history, counted from its bucket's first.</summary>
    [MethodImpl(Hot.Inline)]
    public int HistoryOf(byte* entry) => (int)((*(long*)entry >> WordBits) & ((1L << HistoryBits) - 1));

    [MethodImpl(Hot.Inline)]
    public float* ValuesOf(byte* entry) => (float*)(entry + keyBytes);

    public void Dispose() => pages.Finish().Dispose();

    private void AddPage(int bucket)
    {
        long start = pages.Count;
        pages.Append(PageBytes);
        pagesOf[bucket].Add(start);
        cursors[bucket] = new() { Next = start, End = start + (entriesPerPage * EntryBytes) };
    }

    private struct Cursor
    {
        public long Next;
        public long End;
    }
}
