using System.IO.MemoryMappedFiles;

namespace LmAdapt.Runtime;

/// <summary>A file mapped into memory.</summary>
internal sealed unsafe class MappedBlock : MemoryBlock
{
    private readonly MemoryMappedViewAccessor view;
    private readonly PageEviction.Region region;

    /// <summary>Maps the first <paramref name="bytes"/> of a file, which stay resident only while the process is under <paramref name="limit"/>. The mapping outlives the stream.</summary>
    public MappedBlock(FileStream file, long bytes, long limit)
    {
        MemoryMappedFileAccess access = file.CanWrite ? MemoryMappedFileAccess.ReadWrite : MemoryMappedFileAccess.Read;
        using var map = MemoryMappedFile.CreateFromFile(file, null, bytes, access, HandleInheritability.None, leaveOpen: true);
        view = map.CreateViewAccessor(0, bytes, access);
        Pointer = (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
        Length = bytes;
        PageEviction.Add(region = new((nint)Pointer, bytes, limit));
    }

    protected override void Free()
    {
        PageEviction.Remove(region);
        // Disposing the accessor would first write every dirty page of a temporary file to disk.
        view.SafeMemoryMappedViewHandle.Dispose();
    }
}
