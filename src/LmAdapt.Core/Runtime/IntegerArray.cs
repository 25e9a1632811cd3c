using System.Runtime.CompilerServices;

namespace LmAdapt.Runtime;

/// <summary>
/// Non-negative integers of one bit width. Arrays under construction are 32 or 64 bits wide, so that threads can write
/// neighbours; stored ones are packed to the width that they need and are read in place.
/// </summary>
internal sealed unsafe class IntegerArray : IDisposable
{
    private readonly NativeArray<byte> bytes;
    private readonly byte* pointer;
    private readonly long width;
    private readonly ulong mask;

    public IntegerArray(NativeArray<byte> bytes, long length, int width)
    {
        this.bytes = bytes;
        this.width = width;
        pointer = bytes.Pointer;
        mask = ulong.MaxValue >> (64 - width);
        Length = length;
    }

    public long Length { get; private set; }

    public long this[long index]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            if ((ulong)index >= (ulong)Length) ThrowOutOfRange();
            long value = new Reader(pointer, width, mask)[index];
            GC.KeepAlive(this);
            return value;
        }

        [MethodImpl(Hot.Inline)]
        set
        {
            if ((ulong)index >= (ulong)Length) ThrowOutOfRange();
            if (width == 32) ((uint*)pointer)[index] = (uint)value;
            else ((long*)pointer)[index] = value;
            GC.KeepAlive(this);
        }
    }

    /// <summary>Unchecked access for the innermost loops. Valid while the array is referred to.</summary>
    public Reader Unchecked => new(pointer, width, mask);

    /// <summary>A writable array of zeros for values up to <paramref name="maximum"/>.</summary>
    public static IntegerArray Allocate(long length, long maximum, Job job)
    {
        int width = maximum <= uint.MaxValue ? 32 : 64;
        return new(job.Allocate<byte>(length * (width / 8)), length, width);
    }

    public static IntegerArray Over(NativeArray<uint> values) => new(values.As<byte>(), values.Length, 32);

    /// <summary>A copy, only to be read, with the bits that <paramref name="maximum"/> needs.</summary>
    public IntegerArray Pack(long maximum, Job job)
    {
        const int Grain = 1 << 16;
        int bits = Bits.Needed(maximum);
        NativeArray<ulong> packed = job.Allocate<ulong>(((Length * bits) + 63) / 64);
        job.For(Length, Grain, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long index = begin, bit = begin * bits; index < end; index++, bit += bits)
            {
                ulong value = (ulong)this[index];
                int offset = (int)(bit & 63);
                packed[bit >> 6] |= value << offset;
                if (offset + bits > 64) packed[(bit >> 6) + 1] = value >> (64 - offset);
            }
        });
        return new(packed.As<byte>(), Length, bits);
    }

    /// <summary>Gives up the first <paramref name="count"/> values, and their memory if it can.</summary>
    public void DiscardFirst(long count) => bytes.Discard(0, count * width / 8);

    /// <summary>Drops the elements from <paramref name="length"/> on, for an array that was allocated by an upper bound.</summary>
    public void Truncate(long length) => Length = Math.Min(Length, length);

    public void Dispose()
    {
        Length = 0;
        bytes.Dispose();
    }

    private static void ThrowOutOfRange() => throw new InvalidOperationException("An index lies outside its array.");

    internal readonly struct Reader(byte* pointer, long width, ulong mask)
    {
        public long this[long index]
        {
            [MethodImpl(Hot.Inline)]
            get
            {
                long bit = index * width;
                return (long)((*(ulong*)(pointer + (bit >> 3)) >> (int)(bit & 7)) & mask);
            }
        }

        [MethodImpl(Hot.Inline)]
        public void Prefetch(long index) => Bits.Prefetch(pointer + ((index * width) >> 3));
    }
}
