namespace LmAdapt.Runtime;

/// <summary>Bytes outside the managed heap, freed on disposal or when nothing refers to the block.</summary>
internal abstract unsafe class MemoryBlock : IDisposable
{
    private int freed;

    ~MemoryBlock() => FreeOnce();

    public byte* Pointer { get; protected set; }

    public long Length { get; protected set; }

    public void Dispose()
    {
        FreeOnce();
        GC.SuppressFinalize(this);
    }

    /// <summary>Says that the content of some bytes no longer matters, so that their memory may go back to the system.</summary>
    public virtual void Discard(byte* begin, byte* end)
    {
    }

    protected abstract void Free();

    private void FreeOnce()
    {
        if (Pointer != null && Interlocked.Exchange(ref freed, 1) == 0) Free();
    }
}
