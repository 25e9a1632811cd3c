namespace LmAdapt.Runtime;

/// <summary>
/// Keeps a job under its memory limit. Arrays live in memory up to a share of the limit and in mapped temporary files
/// beyond it, so each algorithm is written once; <see cref="PageEviction"/> keeps those from filling the rest.
/// </summary>
internal sealed class Workspace
{
    public const long SmallestLimit = 1 << 20;

    private const long SmallestSpill = 1 << 16, CollectionStep = 1 << 29;

    // Native bytes of all workspaces, and their lowest level since the last forced collection.
    private static long processBytes, processFloor;

    private long residentBytes;
    private bool hasSpilled;

    public Workspace(long limit) => Limit = limit > 0 ? limit : Machine.TotalMemory / 4 * 3;

    public long Limit { get; }

    /// <summary>The bytes that one pass may touch at random before it has to work window by window.</summary>
    public long RandomAccessBytes => hasSpilled ? Limit / 4 : long.MaxValue;

    public MemoryBlock Allocate(long bytes) => bytes < SmallestSpill || Fits(bytes, bytes) ? AllocateInMemory(bytes) : Spill(bytes);

    /// <summary>For sort buffers, whose size the caller has already fitted to <see cref="Limit"/>.</summary>
    public MemoryBlock AllocateInMemory(long bytes)
    {
        CollectDroppedModels();
        return new HeapBlock(bytes, this);
    }

    /// <summary>A block of <paramref name="bytes"/> that starts with the first <paramref name="used"/> bytes of the old one, which is gone.</summary>
    public unsafe MemoryBlock Grow(MemoryBlock block, long used, long bytes)
    {
        if (block is HeapBlock heap && Fits(bytes, bytes - block.Length) && heap.TryGrow(bytes)) return block;
        using (block)
        {
            MemoryBlock larger = Allocate(bytes);
            Buffer.MemoryCopy(block.Pointer, larger.Pointer, bytes, used);
            return larger;
        }
    }

    public void Charge(long bytes)
    {
        Interlocked.Add(ref residentBytes, bytes);
        processFloor = Math.Min(processFloor, Interlocked.Add(ref processBytes, bytes));
    }

    // The collector does not see native memory, so a script that drops model after model would never trigger it.
    private static void CollectDroppedModels()
    {
        if (processBytes - processFloor < Math.Max(CollectionStep, processFloor / 2)) return;
        processFloor = processBytes;
        GC.Collect();
    }

    private bool Fits(long size, long added) => size <= Limit / 6 && residentBytes + added <= Limit / 5 * 2;

    private MappedBlock Spill(long bytes)
    {
        string path = Path.Combine(Path.GetTempPath(), $"lmadapt-{Guid.NewGuid():N}.spill");
        try
        {
            // The name goes as soon as the stream closes and the space with the mapping, so a killed process leaves nothing.
            using FileStream file = Machine.CreateTemporaryFile(path, bytes);
            hasSpilled = true;
            return new MappedBlock(file, bytes, Limit);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LmAdaptException(
                "SpillFailed",
                $"There is no room for a temporary file of {(bytes >> 20) + 1} MB. Free space there, point TMPDIR (TMP on Windows) at a larger disk, or raise -MemoryLimit. {error.Message}",
                Path.GetTempPath(),
                inner: error);
        }
    }
}
