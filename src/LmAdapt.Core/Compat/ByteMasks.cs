using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace LmAdapt.Compat;

/// <summary>Tests 64 bytes at once. Bit k of a mask stands for byte k.</summary>
internal static unsafe class ByteMasks
{
    public const int Width = 64;

    private const ulong Ones = 0x0101010101010101;

    /// <summary>The spaces and control characters.</summary>
    [MethodImpl(Hot.Inline)]
    public static ulong UpToSpace(byte* text)
    {
#if NET
        if (Vector128.IsHardwareAccelerated)
        {
            return Sixteen(text) | (Sixteen(text + 16) << 16) | (Sixteen(text + 32) << 32) | (Sixteen(text + 48) << 48);
        }
#endif
        return UpToSpaceWithoutVectors(text);
    }

    public static ulong UpToSpaceWithoutVectors(byte* text)
    {
        const ulong LowBits = Ones * 0x7F;
        const ulong GatherBits = 0x0102040810204080;
        ulong mask = 0;
        for (int at = 0; at < Width; at += 8)
        {
            ulong eight = *(ulong*)(text + at);

            // The sum carries into a byte's top bit if the byte is above a space.
            ulong above = ((eight & LowBits) + (Ones * (0x7F - ' '))) | eight;
            mask |= ((((~above >> 7) & Ones) * GatherBits) >> 56) << at;
        }

        return mask;
    }

#if NET
    [MethodImpl(Hot.Inline)]
    private static ulong Sixteen(byte* text) =>
        Vector128.LessThanOrEqual(Vector128.Load(text), Vector128.Create((byte)' ')).ExtractMostSignificantBits();
#endif
}
