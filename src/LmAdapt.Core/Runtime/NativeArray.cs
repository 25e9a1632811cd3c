using System.Runtime.CompilerServices;

namespace LmAdapt.Runtime;

/// <summary>
/// A flat array with a 64-bit length, outside the managed heap. The indexer is checked and keeps the array alive; whoever
/// takes <see cref="Pointer"/> or a span must hold the array (by <c>using</c> or a field) until done.
/// </summary>
internal sealed unsafe class NativeArray<T> : IDisposable
    where T : unmanaged
{
    /// <summary>Readable bytes after the last element, for loads that are wider than an element.</summary>
    private const int Slack = 16;

    private readonly MemoryBlock block;

    public NativeArray(MemoryBlock block, long length, long byteOffset = 0)
    {
        this.block = block;
        Pointer = (T*)(block.Pointer + byteOffset);
        Length = length;
    }

    public T* Pointer { get; }

    public long Length { get; private set; }

    public T this[long index]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            if ((ulong)index >= (ulong)Length) ThrowOutOfRange();
            T value = Pointer[index];
            GC.KeepAlive(this);
            return value;
        }

        [MethodImpl(Hot.Inline)]
        set
        {
            if ((ulong)index >= (ulong)Length) ThrowOutOfRange();
            Pointer[index] = value;
            GC.KeepAlive(this);
        }
    }

    public static long BytesFor(long length) => checked((length * sizeof(T)) + Slack);

    [MethodImpl(Hot.Inline)]
    public Span<T> Slice(long start, int length)
    {
        if (start < 0 || start + length > Length) ThrowOutOfRange();
        return new(Pointer + start, length);
    }

    public T[] ToArray()
    {
        T[] copy = Slice(0, checked((int)Length)).ToArray();
        GC.KeepAlive(this);
        return copy;
    }

    /// <summary>The same memory as elements of another type. Disposing either array frees both.</summary>
    public NativeArray<TOther> As<TOther>()
        where TOther : unmanaged => new(block, Length * sizeof(T) / sizeof(TOther), (byte*)Pointer - block.Pointer);

    public void Clear(long begin, long end)
    {
        for (; begin < end; begin += int.MaxValue) Slice(begin, (int)Math.Min(int.MaxValue, end - begin)).Clear();
        GC.KeepAlive(this);
    }

    /// <summary>Gives up the values from <paramref name="begin"/> to <paramref name="end"/>, and their memory if it can.</summary>
    public void Discard(long begin, long end)
    {
        if (begin < 0 || end > Length) ThrowOutOfRange();
        block.Discard((byte*)(Pointer + begin), (byte*)(Pointer + end));
        GC.KeepAlive(this);
    }

    public void Dispose()
    {
        Length = 0;
        block.Dispose();
    }

    private static void ThrowOutOfRange() => throw new InvalidOperationException("An index lies outside its array.");
}
