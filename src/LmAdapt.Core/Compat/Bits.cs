using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics.X86;
#endif

namespace LmAdapt.Compat;

/// <summary>Processor instructions, with a plain equivalent for .NET Framework.</summary>
internal static unsafe class Bits
{
    /// <summary>The number of bits that hold every value from 0 to <paramref name="maximum"/>.</summary>
    public static int Needed(long maximum)
    {
        int bits = 1;
        while (bits < 63 && maximum >> bits != 0) bits++;
        return bits;
    }

#if NET
    [MethodImpl(Hot.Inline)]
    public static int TrailingZeros(ulong value) => BitOperations.TrailingZeroCount(value);

    /// <summary>The number of bits that are set.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Count(ulong value) => BitOperations.PopCount(value);

    /// <summary>The position of the highest set bit, and 0 for 0.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Log2(uint value) => BitOperations.Log2(value);

    [MethodImpl(Hot.Inline)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported) Sse.Prefetch0(address);
    }

    [MethodImpl(Hot.Inline)]
    public static uint Crc32C(uint crc, ulong data) => BitOperations.Crc32C(crc, data);
#else
    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    [MethodImpl(Hot.Inline)]
    public static int TrailingZeros(ulong value) =>
        (int)(BitConverter.DoubleToInt64Bits((long)(value & (0 - value))) >> 52 & 0x7FF) - 1023;

    [MethodImpl(Hot.Inline)]
    public static int Count(ulong value)
    {
        value -= (value >> 1) & 0x5555555555555555;
        value = (value & 0x3333333333333333) + ((value >> 2) & 0x3333333333333333);
        return (int)((((value + (value >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
    }

    [MethodImpl(Hot.Inline)]
    public static int Log2(uint value) => (int)(BitConverter.DoubleToInt64Bits((long)(value | 1)) >> 52) - 1023;

    [MethodImpl(Hot.Inline)]
    public static void Prefetch(void* address) => _ = address;

    public static uint Crc32C(uint crc, ulong data)
    {
        for (int i = 0; i < 8; i++, data >>= 8) crc = CrcTable[(byte)(crc ^ data)] ^ (crc >> 8);
        return crc;
    }

    private static uint CrcOfByte(int value)
    {
        uint crc = (uint)value;
        for (int i = 0; i < 8; i++) crc = (crc >> 1) ^ ((crc & 1) * 0x82F63B78u);
        return crc;
    }
#endif
}
