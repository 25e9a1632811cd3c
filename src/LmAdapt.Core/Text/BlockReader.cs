using System.Text;

namespace LmAdapt.Text;

/// <summary>Cuts a stream into <see cref="TextBlock"/>s: drops a byte-order mark, turns CR and CRLF into LF, and checks the encoding.</summary>
internal sealed class BlockReader(Stream stream, string path, bool assumeLatin1, Job job)
{
    /// <summary>The longest line in bytes: some forty million words.</summary>
    public const int LongestLine = 256 << 20;

    private byte[] carried = [];
    private long nextLine = 1;
    private bool ended;

    private static ReadOnlySpan<byte> ByteOrderMark => [0xEF, 0xBB, 0xBF];

    public TextBlock? Next()
    {
        if (ended) return null;
        byte[] buffer = ReadWholeLines(out int length);
        int skipped = nextLine == 1 && buffer.AsSpan(0, length).StartsWith(ByteOrderMark) ? ByteOrderMark.Length : 0;
        if (skipped > 0 || buffer.AsSpan(0, length).IndexOf((byte)'\r') >= 0) length = UnifyLineEnds(buffer, skipped, length);
        if (length == 0) return null;
        if (buffer[length - 1] != '\n') buffer[length++] = (byte)'\n';
        var block = new TextBlock(buffer, length, nextLine);
        nextLine += block.Bytes.Count((byte)'\n');
        return Utf8Text.IsValid(block.Bytes) ? block : Transcode(block);
    }

    private static int UnifyLineEnds(byte[] buffer, int start, int length)
    {
        int kept = 0;
        for (int at = start; at < length; at++)
        {
            if (buffer[at] != '\r') buffer[kept++] = buffer[at];
            else if (at + 1 == length || buffer[at + 1] != '\n') buffer[kept++] = (byte)'\n';
        }

        return kept;
    }

    private byte[] ReadWholeLines(out int length)
    {
        for (int size = Math.Max(TextBlock.UsualSize, carried.Length * 2); ; size *= 2)
        {
            byte[] buffer = TextBlock.Rent(size);
            carried.CopyTo(buffer, 0);
            int filled = Fill(buffer, carried.Length, size);
            // A CR at the very end may be half of a CRLF, so the cut comes before it.
            length = ended ? filled : buffer.AsSpan(0, buffer[filled - 1] == '\r' ? filled - 1 : filled).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
            carried = buffer.AsSpan(length, filled - length).ToArray();
            if (ended || length > 0) return buffer;
            if (filled > LongestLine)
            {
                throw new LmAdaptException("LineTooLong", $"The line is longer than {LongestLine >> 20} MB. Break the text into lines.", path, nextLine);
            }
        }
    }

    private int Fill(byte[] buffer, int filled, int size)
    {
        try
        {
            while (filled < size && !ended)
            {
                int read = stream.Read(buffer, filled, size - filled);
                filled += read;
                ended = read == 0;
            }

            return filled;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw new LmAdaptException("ReadFailed", $"The file is damaged or cannot be read from here on. Copy it again. {error.Message}", path, nextLine, error);
        }
    }

    private TextBlock Transcode(TextBlock block)
    {
        using (block)
        {
            byte[] target = TextBlock.Rent(block.Length * 2);
            int length = 0;
            for (int at = 0, size; at < block.Length; at += size)
            {
                size = block.Bytes.Slice(at).IndexOf((byte)'\n') + 1;
                ReadOnlySpan<byte> line = block.Bytes.Slice(at, size);
                if (!Utf8Text.IsValid(line))
                {
                    if (!assumeLatin1)
                    {
                        throw new LmAdaptException("InvalidEncoding", "The line is not UTF-8. Name the file's encoding with -Encoding, such as windows-1252 or shift_jis.", path, block.LineAt(at));
                    }

                    job.Warn($"{path}: Some lines are not UTF-8, and were read as Latin-1.");
                    line = Utf8Text.Encoding.GetBytes(Encoding.GetEncoding(28591).GetString(line));
                }

                line.CopyTo(target.AsSpan(length));
                length += line.Length;
            }

            return new(target, length, block.LineNumber(0));
        }
    }
}
