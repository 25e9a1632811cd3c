namespace LmAdapt.Runtime;

/// <summary>Collects the elements of a <see cref="NativeArray{T}"/> whose length is not known in advance.</summary>
internal sealed unsafe class NativeList<T>(Job job)
    where T : unmanaged
{
    private MemoryBlock block = job.Workspace.Allocate(NativeArray<T>.BytesFor(256));

    public long Count { get; private set; }

    /// <summary>Valid until the next addition.</summary>
    public T* Pointer => (T*)block.Pointer;

    public void Add(T item) => Append(1)[0] = item;

    public void Add(ReadOnlySpan<T> items) => items.CopyTo(Append(items.Length));

    /// <summary>Adds zeroed elements and returns them. The span is valid until the next addition.</summary>
    public Span<T> Append(int length)
    {
        long bytes = NativeArray<T>.BytesFor(Count + length);
        if (bytes > block.Length) block = job.Workspace.Grow(block, Count * sizeof(T), bytes + (bytes / 2));
        Count += length;
        return new((T*)block.Pointer + Count - length, length);
    }

    /// <summary>Adds zeroed elements, and no room to spare. Gives all the elements, which are valid until the next addition.</summary>
    public NativeArray<T> Extend(long length)
    {
        long bytes = NativeArray<T>.BytesFor(Count + length);
        if (bytes > block.Length) block = job.Workspace.Grow(block, Count * sizeof(T), bytes);
        Count += length;
        return new(block, Count);
    }

    /// <summary>The elements. They are valid until the next addition, and disposing them ends the list.</summary>
    public NativeArray<T> Finish() => new(block, Count);
}
