using System.IO.MemoryMappedFiles;

namespace LmAdapt.Runtime;

/// <summary>A file mapped into memory.</summary>
internal sealed unsafe class MappedBlock : MemoryBlock
{
    // Weak, so that the list keeps no block alive; the lock keeps a page release from racing an unmapping.
    private static readonly List<WeakReference<MappedBlock>> Live = [];

    private readonly MemoryMappedViewAccessor view;
    private readonly WeakReference<MappedBlock> entry;

    /// <summary>Maps the first <paramref name="bytes"/> of a file. The mapping outlives the stream.</summary>
    public MappedBlock(FileStream file, long bytes)
    {
        MemoryMappedFileAccess access = file.CanWrite ? MemoryMappedFileAccess.ReadWrite : MemoryMappedFileAccess.Read;
        using var map = MemoryMappedFile.CreateFromFile(file, null, bytes, access, HandleInheritability.None, leaveOpen: true);
        view = map.CreateViewAccessor(0, bytes, access);
        Pointer = (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
        Length = bytes;
        entry = new(this);
        lock (Live) Live.Add(entry);
    }

    /// <summary>Takes every mapped file out of the working set. Safe at any time: a page comes back when it is touched.</summary>
    public static void ReleaseAllPages()
    {
        lock (Live)
        {
            foreach (WeakReference<MappedBlock> entry in Live)
            {
                if (!entry.TryGetTarget(out MappedBlock? block)) continue;
                Machine.ReleasePages(block.Pointer, block.Length);
                GC.KeepAlive(block);
            }
        }
    }

    protected override void Free()
    {
        lock (Live) Live.Remove(entry);
        // Disposing the accessor would first write every dirty page of a temporary file to disk.
        view.SafeMemoryMappedViewHandle.Dispose();
    }
}
