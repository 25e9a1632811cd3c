using System.Buffers;

namespace LmAdapt.Text;

/// <summary>A line of a file without its line end. Numbers start at 1.</summary>
internal readonly record struct TextLine(long Number, string Text);

/// <summary>Whole lines of valid UTF-8, each ended by LF, in a pooled buffer with <see cref="Slack"/> bytes to spare.</summary>
internal sealed class TextBlock(byte[] buffer, int length, long firstLine, long[]? lineNumbers = null) : IDisposable
{
    /// <summary>The bytes that can be read past the end, so that a word is scanned eight bytes at a time.</summary>
    public const int Slack = 16;

    public const int UsualSize = (1 << 20) - Slack - 1;

    public byte[] Buffer { get; private set; } = buffer;

    public int Length { get; } = length;

    public ReadOnlySpan<byte> Bytes => Buffer.AsSpan(0, Length);

    public static byte[] Rent(int length) => ArrayPool<byte>.Shared.Rent(length + Slack + 1);

    /// <summary>Packs lines, whose numbers may repeat or skip, into blocks.</summary>
    public static IEnumerable<TextBlock> Pack(IEnumerable<TextLine> lines)
    {
        var text = new System.Text.StringBuilder();
        var numbers = new List<long>();
        foreach (TextLine line in lines)
        {
            text.Append(line.Text.Replace('\n', ' ')).Append('\n');
            numbers.Add(line.Number);
            if (text.Length >= UsualSize / 4) yield return Flush();
        }

        if (text.Length > 0) yield return Flush();

        TextBlock Flush()
        {
            string packed = text.ToString();
            byte[] bytes = Rent(Utf8Text.Encoding.GetByteCount(packed));
            var block = new TextBlock(bytes, Utf8Text.Encoding.GetBytes(packed, 0, packed.Length, bytes, 0), 0, [.. numbers]);
            text.Clear();
            numbers.Clear();
            return block;
        }
    }

    /// <summary>Unpacks blocks, disposing each.</summary>
    public static IEnumerable<TextLine> Lines(IEnumerable<TextBlock> blocks)
    {
        foreach (TextBlock block in blocks)
        {
            using (block)
            {
                for (int at = 0, index = 0, end; at < block.Length; at = end + 1)
                {
                    end = Array.IndexOf(block.Buffer, (byte)'\n', at);
                    yield return new(block.LineNumber(index++), Utf8Text.Encoding.GetString(block.Buffer, at, end - at));
                }
            }
        }
    }

    /// <summary>The number in its file of the block's line <paramref name="index"/>.</summary>
    public long LineNumber(int index) => lineNumbers is null ? firstLine + index : lineNumbers[index];

    /// <summary>The number of the line that holds the byte at <paramref name="offset"/>.</summary>
    public long LineAt(int offset) => LineNumber(Bytes.Slice(0, offset).Count((byte)'\n'));

    public void Dispose()
    {
        if (Buffer.Length > 0) ArrayPool<byte>.Shared.Return(Buffer);
        Buffer = [];
    }
}
