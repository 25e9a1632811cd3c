using System.Runtime.CompilerServices;

namespace LmAdapt.Storage;

/// <summary>Reads what a <see cref="BitWriter"/> wrote, from some words of a stored array. Running past them refuses the file.</summary>
internal unsafe struct BitReader(NativeArray<ulong> words, long firstWord, long endWord, StoreReader file)
{
    // One load gives at least this many bits from any position.
    private const int Window = 56;

    private long position = firstWord * 64;

    [MethodImpl(Hot.Inline)]
    public long ReadUnary()
    {
        long start = position;
        while (Peek() == 0) position += Window;
        position += Bits.TrailingZeros(Peek()) + 1;
        return position - start - 1;
    }

    [MethodImpl(Hot.Inline)]
    public long ReadGamma()
    {
        long lowBits = ReadUnary();
        file.Require(lowBits < 32);
        return ((1L << (int)lowBits) | Read((int)lowBits)) - 1;
    }

    [MethodImpl(Hot.Inline)]
    public long ReadRice(int lowBits)
    {
        long high = ReadUnary();
        file.Require(high <= int.MaxValue);
        return (high << lowBits) | Read(lowBits);
    }

    [MethodImpl(Hot.Inline)]
    private long Read(int bits)
    {
        long value = (long)Peek() & ((1L << bits) - 1);
        position += bits;
        return value;
    }

    [MethodImpl(Hot.Inline)]
    private readonly ulong Peek()
    {
        if (position > endWord * 64) file.Require(false);
        return (*(ulong*)((byte*)words.Pointer + (position >> 3)) >> (int)(position & 7)) & ((1UL << Window) - 1);
    }
}
