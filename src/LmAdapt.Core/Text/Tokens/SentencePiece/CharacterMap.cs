using System.Buffers.Binary;

namespace LmAdapt.Text;

/// <summary>
/// A model's own rules for normalising, such as NFKC: the size of a double-array trie over UTF-8, the trie in the layout of
/// darts-clone, and then the replacements, each ended by NUL.
/// </summary>
internal sealed class CharacterMap
{
    // A unit with the top bit set holds a value, so it never matches a byte.
    private const uint ValueBit = 1u << 31;
    private const uint LabelMask = ValueBit | 0xFF;
    private const uint HasValueBit = 1u << 8;
    private const uint LongOffsetBit = 1u << 9;

    private readonly uint[] units = [];
    private readonly byte[] replacements = [];

    public CharacterMap(byte[] stored)
    {
        if (stored.Length == 0) return;
        long size = stored.Length < sizeof(uint) ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(stored);
        if (size < sizeof(uint) || size > stored.Length - sizeof(uint)) throw Malformed();
        units = new uint[size / sizeof(uint)];
        Buffer.BlockCopy(stored, sizeof(uint), units, 0, units.Length * sizeof(uint));
        replacements = stored.AsSpan(sizeof(uint) + (int)size).ToArray();
    }

    /// <summary>The number of bytes that the longest rule matches at the start of the text; 0 if none does.</summary>
    public int Match(ReadOnlySpan<byte> text, out ReadOnlySpan<byte> replacement)
    {
        replacement = default;
        if (units.Length == 0) return 0;
        int matched = 0;
        uint position = Offset(units[0]);
        for (int i = 0; i < text.Length; i++)
        {
            position ^= text[i];
            uint unit = Unit(position);
            if ((unit & LabelMask) != text[i]) break;
            position ^= Offset(unit);
            if ((unit & HasValueBit) == 0) continue;
            matched = i + 1;
            replacement = Replacement(Unit(position) & ~ValueBit);
        }

        return matched;
    }

    private static uint Offset(uint unit) => (unit >> 10) << ((unit & LongOffsetBit) != 0 ? 8 : 0);

    private static InvalidDataException Malformed() => new("its rules for normalising do not fit together");

    private uint Unit(uint position) => position < units.Length ? units[position] : throw Malformed();

    private ReadOnlySpan<byte> Replacement(uint start)
    {
        int length = start < replacements.Length ? replacements.AsSpan((int)start).IndexOf((byte)0) : -1;
        return length >= 0 ? replacements.AsSpan((int)start, length) : throw Malformed();
    }
}
