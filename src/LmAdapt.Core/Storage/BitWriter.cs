using System.Runtime.CompilerServices;

namespace LmAdapt.Storage;

/// <summary>Writes numbers in codes of any length, low bits first. <see cref="BitReader"/> reads them.</summary>
internal sealed class BitWriter
{
    private ulong[] words = new ulong[64];
    private long bitCount;

    public ReadOnlySpan<ulong> Words => words.AsSpan(0, (int)((bitCount + 63) / 64));

    public void Clear()
    {
        words.AsSpan(0, Words.Length).Clear();
        bitCount = 0;
    }

    /// <summary>So many zeros, and then a one.</summary>
    [MethodImpl(Hot.Inline)]
    public void WriteUnary(long value)
    {
        bitCount += value;
        Write(1, 1);
    }

    /// <summary>Elias's gamma code of the value plus 1, which is short for small values.</summary>
    [MethodImpl(Hot.Inline)]
    public void WriteGamma(int value)
    {
        int lowBits = Bits.Log2((uint)value + 1);
        WriteUnary(lowBits);
        Write((uint)value + 1, lowBits);
    }

    /// <summary>Rice's code, which is short for values of about <paramref name="lowBits"/> bits.</summary>
    [MethodImpl(Hot.Inline)]
    public void WriteRice(long value, int lowBits)
    {
        WriteUnary(value >> lowBits);
        Write((ulong)value, lowBits);
    }

    [MethodImpl(Hot.Inline)]
    private void Write(ulong value, int bits)
    {
        int word = (int)(bitCount >> 6);
        int offset = (int)(bitCount & 63);
        if (word + 2 > words.Length) Array.Resize(ref words, 2 * (word + 2));
        value &= (1UL << bits) - 1;
        words[word] |= value << offset;
        if (offset + bits > 64) words[word + 1] = value >> (64 - offset);
        bitCount += bits;
    }
}
