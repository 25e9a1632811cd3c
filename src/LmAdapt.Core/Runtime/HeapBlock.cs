using System.Runtime.InteropServices;

namespace LmAdapt.Runtime;

/// <summary>Zeroed bytes in memory, charged to a workspace.</summary>
internal sealed unsafe class HeapBlock : MemoryBlock
{
    private const long HugePage = 2 << 20;

    private readonly Workspace workspace;
    private readonly bool paged;

    public HeapBlock(long bytes, Workspace workspace)
    {
        this.workspace = workspace;
        paged = (Machine.IsLinux || Machine.IsWindows) && bytes >= HugePage;
        Length = paged ? WholePages(bytes) : bytes;
        Pointer = paged ? Machine.MapPages(Length) : (byte*)Marshal.AllocHGlobal((nint)bytes);
        for (long at = 0; !paged && at < bytes; at += int.MaxValue)
        {
            new Span<byte>(Pointer + at, (int)Math.Min(int.MaxValue, bytes - at)).Clear();
        }

        workspace.Charge(Length);
    }

    /// <summary>Grows the block without a copy, if the system can. <see cref="MemoryBlock.Pointer"/> may change.</summary>
    public bool TryGrow(long bytes)
    {
        if (!paged || !Machine.IsLinux) return false;
        bytes = WholePages(bytes);
        Pointer = Machine.RemapPages(Pointer, Length, bytes);
        workspace.Charge(bytes - Length);
        Length = bytes;
        return true;
    }

    public override void Discard(byte* begin, byte* end)
    {
        long page = Environment.SystemPageSize;
        long first = ((long)begin + page - 1) / page * page;
        long last = (long)end / page * page;
        if (paged && first < last) Machine.DiscardPages((byte*)first, last - first);
    }

    protected override void Free()
    {
        if (paged) Machine.UnmapPages(Pointer, Length);
        else Marshal.FreeHGlobal((nint)Pointer);
        workspace.Charge(-Length);
    }

    private static long WholePages(long bytes) => (bytes + HugePage - 1) / HugePage * HugePage;
}
