using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>
/// A quick look at a file's first bytes that spares ordinary text the questions of every format, which would take longer than
/// reading a small file does. Where it is in doubt it says no, and they are asked.
/// </summary>
internal static class ProseTest
{
    /// <summary>No format, and no <see cref="LineShape"/>, shows in as few as one line of this many.</summary>
    private const int LinesPerOddLine = 6;

    private const int LongestLabel = 40;

    private static ReadOnlySpan<byte> Digits => "0123456789"u8;

    public static bool IsCertain(ReadOnlySpan<byte> head)
    {
        // A byte-order mark may hide a signature, and ARPA's may follow any text.
        if (head is [0xEF or 0xFE or 0xFF, ..] || head.IndexOf((byte)'\\') >= 0) return false;
        int lines = 0, odd = 0;
        for (int end; (end = head.IndexOf((byte)'\n')) >= 0; head = head.Slice(end + 1))
        {
            ReadOnlySpan<byte> line = head.Slice(0, end);
            while (line is [.., (byte)'\r' or (byte)' ']) line = line.Slice(0, line.Length - 1);
            if (line.IsEmpty) continue;
            lines++;
            if (IsProse(line)) continue;

            // A web page may go on as prose after its first line, and a table after its header.
            if (lines == 1 && (!IsLetter(line[0]) || HasSigns(line))) return false;
            odd++;
        }

        return odd * LinesPerOddLine < lines;
    }

    private static bool IsProse(ReadOnlySpan<byte> line)
    {
        int space = line.IndexOf((byte)' ');
        ReadOnlySpan<byte> firstWord = space < 0 ? line : line.Slice(0, space);
        ReadOnlySpan<byte> lastWord = line.Slice(line.LastIndexOf((byte)' ') + 1);
        bool startsWithWord = (IsLetter(line[0]) || line[0] == '"') && firstWord.IndexOfAny(Digits) < 0;
        bool hasFileName = firstWord.IndexOf((byte)'.') is >= 0 and int dot && dot + 1 < firstWord.Length;
        bool hasLabel = line.Slice(0, Math.Min(line.Length, LongestLabel)).IndexOf((byte)':') >= 0;
        bool endsWithWord = (char)line[line.Length - 1] is (>= 'a' and <= 'z') or >= '\u0080' && lastWord.IndexOfAny(Digits) < 0;
        bool endsWithStop = (char)line[line.Length - 1] is '.' or '!' or '?' or ',' or ':' or '"' or '\'';
        return startsWithWord && !hasFileName && !hasLabel && (endsWithWord || endsWithStop) && !HasSigns(line);
    }

    private static bool IsLetter(byte unit) => (char)(unit | 0x20) is (>= 'a' and <= 'z') or >= '\u0080';

    /// <summary>Whether the line has what columns, markup or code have.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool HasSigns(ReadOnlySpan<byte> line)
    {
        char previous = ' ';
        foreach (char unit in line)
        {
            if (unit is < ' ' or '|' or '=' or '{' or '_') return true;
            if ((previous, unit) is (',' or ';', not (' ' or '"') and < '\u0080') or ('<', '/') or (']', '(')) return true;
            previous = unit;
        }

        return false;
    }
}
