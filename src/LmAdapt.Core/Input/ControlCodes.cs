namespace LmAdapt.Text;

/// <summary>Takes out what a terminal would not show: its colour and cursor codes (ECMA-48, section 5.4), and NULs.</summary>
internal static class ControlCodes
{
    private const byte Escape = 0x1B;

    /// <summary>Closes the gaps in place, and gives the new length.</summary>
    /// <param name="firstNul">Where, in the result, the first NUL between two letters stood; or -1.</param>
    public static int Remove(Span<byte> text, out int firstNul)
    {
        firstNul = -1;
        int kept = text.IndexOfAny((byte)0, Escape);
        if (kept < 0) return text.Length;
        for (int at = kept; at < text.Length; at++)
        {
            if (text[at] == 0)
            {
                bool isInWord = kept > 0 && text[kept - 1] > ' ' && at + 1 < text.Length && text[at + 1] > ' ';
                if (isInWord && firstNul < 0) firstNul = kept;
                continue;
            }

            int length = SequenceLength(text.Slice(at));
            if (length > 0) at += length - 1;
            else text[kept++] = text[at];
        }

        return kept;
    }

    /// <summary>The length of the control sequence that starts the text, or 0.</summary>
    private static int SequenceLength(ReadOnlySpan<byte> text)
    {
        if (text is [Escape, (byte)'(', (byte)'B', ..]) return 3;
        if (text is not [Escape, (byte)'[', ..]) return 0;
        int final = 2;
        while (final < text.Length && text[final] is >= 0x30 and <= 0x3F) final++;
        return final < text.Length && text[final] is >= 0x40 and <= 0x7E ? final + 1 : 0;
    }
}
