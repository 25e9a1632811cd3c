using System.Text;

namespace LmAdapt.Text;

/// <summary>
/// Cuts a stream into <see cref="TextBlock"/>s: drops a byte-order mark, turns CR and CRLF into LF, and checks the encoding.
/// </summary>
/// <param name="original">The encoding that the stream's UTF-8 was made from.</param>
internal sealed class BlockReader(Stream stream, string path, Encoding original, TextDecoding decoding, Job job)
{
    private byte[] carried = [];
    private long nextLine = 1;
    private bool ended, hasNul;
    private LmAdaptException? fault;

    private static ReadOnlySpan<byte> ByteOrderMark => [0xEF, 0xBB, 0xBF];

    public TextBlock? Next()
    {
        if (fault is not null) throw fault;
        if (ended) return null;
        byte[] buffer = ReadWholeLines(out int length);
        if (buffer.AsSpan(0, length).IndexOfAny((byte)'\r', ByteOrderMark[0]) >= 0) length = UnifyLines(buffer, length);
        int firstNul = -1;
        if (!decoding.Verbatim) length = ControlCodes.Remove(buffer.AsSpan(0, length), out firstNul);
        if (length == 0) return null;
        if (buffer[length - 1] != '\n') buffer[length++] = (byte)'\n';
        var block = new TextBlock(buffer, length, nextLine);
        if (firstNul >= 0) WarnOfNul(block.LineAt(firstNul));
        nextLine += block.Bytes.Count((byte)'\n');
        return Utf8Text.IsValid(block.Bytes) ? block : Transcode(block);
    }

    // Files that were joined have a byte-order mark at the start of later lines too. In verbatim text that is a token.
    private int UnifyLines(byte[] buffer, int length)
    {
        int kept = 0;
        for (Span<byte> rest = buffer.AsSpan(0, length); !rest.IsEmpty;)
        {
            bool dropsMark = !decoding.Verbatim || decoding.AssumeLatin1 || (nextLine == 1 && rest.Length == length);
            while (dropsMark && rest.StartsWith(ByteOrderMark)) rest = rest.Slice(ByteOrderMark.Length);
            int end = rest.IndexOfAny((byte)'\r', (byte)'\n'), size = end < 0 ? rest.Length : end;
            rest.Slice(0, size).CopyTo(buffer.AsSpan(kept));
            kept += size;
            if (end < 0) break;
            rest = rest.Slice(rest.Slice(end).StartsWith("\r\n"u8) ? end + 2 : end + 1);
            buffer[kept++] = (byte)'\n';
        }

        return kept;
    }

    private byte[] ReadWholeLines(out int length)
    {
        for (int size = Math.Max(TextBlock.UsualSize, carried.Length * 2); ; size = Math.Min(size * 2, InputLimits.LongestLine + 2))
        {
            byte[] buffer = TextBlock.Rent(size);
            carried.CopyTo(buffer, 0);
            int filled = Fill(buffer, carried.Length, size);
            // A CR at the very end may be half of a CRLF, so the cut comes before it.
            length = ended ? filled : buffer.AsSpan(0, buffer[filled - 1] == '\r' ? filled - 1 : filled).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
            carried = buffer.AsSpan(length, filled - length).ToArray();
            if (ended || length > 0) return buffer;
            if (filled > InputLimits.LongestLine)
            {
                throw new LmAdaptException("LineTooLong", $"The line is longer than {InputLimits.LongestLine >> 20} MB. Break the text into lines.", path, nextLine);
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
        catch (IOException error)
        {
            throw InputFile.ReadFailed(error, path, nextLine);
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
                    if (!decoding.AssumeLatin1 || original is not UTF8Encoding)
                    {
                        // The lines before it go first: they may show that the file is of the wrong kind altogether.
                        fault = InvalidEncoding(block.LineAt(at));
                        if (at == 0) throw fault;
                        break;
                    }

                    Guess.Aloud(
                        job,
                        path,
                        "Some lines are not UTF-8, and were read as Latin-1.",
                        "If they are not, save the file as UTF-8.");
                    line = Utf8Text.Encoding.GetBytes(Encoding.GetEncoding(28591).GetString(line));
                }

                line.CopyTo(target.AsSpan(length));
                length += line.Length;
            }

            return new(target, length, block.LineNumber(0));
        }
    }

    private void WarnOfNul(long line)
    {
        if (hasNul) return;
        hasNul = true;
        Guess.Aloud(job, path, "NUL characters within words were left out.", "If they part words, replace them with spaces.", line);
    }

    private LmAdaptException InvalidEncoding(long line) => new(
        "InvalidEncoding",
        $"The line is not {original.WebName.ToUpperInvariant()}. {decoding.Cure("windows-1252 (or shift_jis, or whichever it is)")}",
        path,
        line);
}
