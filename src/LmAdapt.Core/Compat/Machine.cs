using System.Runtime.InteropServices;

namespace LmAdapt.Compat;

/// <summary>What the operating system says about memory, and its calls for whole pages.</summary>
internal static unsafe class Machine
{
    public static readonly bool IsWindows = RuntimeInformation.IsOSPlatform(OSPlatform.Windows);
    public static readonly bool IsLinux = RuntimeInformation.IsOSPlatform(OSPlatform.Linux);

    private const int ReadWrite = 3, PrivateAnonymous = 0x22, MayMove = 1, DontNeed = 4, HugePages = 14;
    private const int CommitAndReserve = 0x3000, Reset = 0x80000, Release = 0x8000, ReadWritePages = 4;

#if NET
    public static long TotalMemory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static long WorkingSet => Environment.WorkingSet;

    /// <summary>Gives the memory of dead objects back to the system, which the collector otherwise keeps for new ones.</summary>
    public static void ReturnGarbage() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    /// <summary>Creates a file that vanishes with its last handle. Its blocks are reserved now, so a full disk is an exception here and not a fault in a mapped page.</summary>
    public static FileStream CreateTemporaryFile(string path, long bytes) => new(path, new FileStreamOptions
    {
        Mode = FileMode.CreateNew,
        Access = FileAccess.ReadWrite,
        Options = FileOptions.DeleteOnClose,
        PreallocationSize = bytes,
    });
#else
    public static void ReturnGarbage() => GC.Collect();

    public static long TotalMemory
    {
        get
        {
            const int PageSize = 30, PhysicalPages = 85;
            if (!IsWindows) return IsLinux ? (long)sysconf(PageSize) * sysconf(PhysicalPages) : 8L << 30;
            // MEMORYSTATUSEX is eight 64-bit words: its own size first, the physical memory second.
            long* status = stackalloc long[8];
            status[0] = 64;
            return GlobalMemoryStatusEx(status) ? status[1] : 8L << 30;
        }
    }

    public static long WorkingSet
    {
        get
        {
            using var self = System.Diagnostics.Process.GetCurrentProcess();
            return self.WorkingSet64;
        }
    }

    public static FileStream CreateTemporaryFile(string path, long bytes)
    {
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);
        file.SetLength(bytes);
        return file;
    }

    [DllImport("libc")]
    private static extern nint sysconf(int name);

    [DllImport("kernel32")]
    private static extern bool GlobalMemoryStatusEx(long* status);
#endif

    /// <summary>
    /// Linux and Windows only: zeroed pages, which take memory once they are touched. They are huge where possible, which
    /// spares random access most of its address translation.
    /// </summary>
    public static byte* MapPages(long bytes)
    {
        if (!IsWindows) return Advised(mmap(null, (nint)bytes, ReadWrite, PrivateAnonymous, -1, 0), bytes);
        byte* pages = VirtualAlloc(null, (nint)bytes, CommitAndReserve, ReadWritePages);
        return pages != null ? pages : throw new InsufficientMemoryException();
    }

    /// <summary>Linux only: grows pages from <see cref="MapPages"/> without copying them.</summary>
    public static byte* RemapPages(byte* pages, long bytes, long newBytes) => Advised(mremap(pages, (nint)bytes, (nint)newBytes, MayMove), newBytes);

    public static void UnmapPages(byte* pages, long bytes) =>
        _ = IsWindows ? VirtualFree(pages, 0, Release) : munmap(pages, (nint)bytes);

    /// <summary>Gives back the memory of whole pages from <see cref="MapPages"/>. They stay readable, with any content.</summary>
    public static void DiscardPages(byte* pages, long bytes)
    {
        if (IsWindows) _ = VirtualAlloc(pages, (nint)bytes, Reset, ReadWritePages);
        ReleasePages(pages, bytes);
    }

    /// <summary>Takes the pages of a mapped file out of the working set. Their content stays in the file.</summary>
    public static void ReleasePages(byte* pages, long bytes)
    {
        if (IsWindows) _ = VirtualUnlock(pages, (nint)bytes);
        else _ = madvise(pages, (nint)bytes, DontNeed);
    }

    private static byte* Advised(byte* pages, long bytes)
    {
        if ((nint)pages == -1) throw new InsufficientMemoryException();
        _ = madvise(pages, (nint)bytes, HugePages);
        return pages;
    }

    [DllImport("libc")]
    private static extern byte* mmap(byte* address, nint length, int protection, int flags, int file, nint offset);

    [DllImport("libc")]
    private static extern byte* mremap(byte* address, nint length, nint newLength, int flags);

    [DllImport("libc")]
    private static extern int munmap(byte* address, nint length);

    [DllImport("libc")]
    private static extern int madvise(byte* address, nint length, int advice);

    [DllImport("kernel32")]
    private static extern int VirtualUnlock(byte* address, nint length);

    [DllImport("kernel32")]
    private static extern byte* VirtualAlloc(byte* address, nint length, int kind, int protection);

    [DllImport("kernel32")]
    private static extern int VirtualFree(byte* address, nint length, int kind);
}
