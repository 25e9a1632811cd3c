namespace LmAdapt.Text;

/// <summary>No-break, typographic and ideographic spaces part words, as they seem to on the screen.</summary>
internal static class UnicodeSpaces
{
    /// <summary>Overwrites each of them with ASCII spaces, and gives the same block.</summary>
    public static TextBlock Flatten(TextBlock block)
    {
        Span<byte> rest = block.Buffer.AsSpan(0, block.Length);
        for (int at; (at = rest.IndexOfAny((byte)0xC2, (byte)0xE2, (byte)0xE3)) >= 0;)
        {
            Span<byte> character = rest.Slice(at, rest[at] == 0xC2 ? 2 : 3);
            if (character is [0xC2, 0xA0] or [0xE2, 0x80, <= 0x8A or 0xAF] or [0xE3, 0x80, 0x80]) character.Fill((byte)' ');
            rest = rest.Slice(at + character.Length);
        }

        return block;
    }
}
