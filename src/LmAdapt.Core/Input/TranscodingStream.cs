using System.Text;

namespace LmAdapt.Text;

/// <summary>
/// Turns another encoding into UTF-8. What does not decode becomes invalid UTF-8, so that <see cref="BlockReader"/> can name
/// the line.
/// </summary>
internal sealed class TranscodingStream : ForwardStream
{
    private const int ChunkLength = 1 << 15;

    private readonly Stream source;
    private readonly Decoder decoder;
    private readonly Encoder encoder = Utf8Text.Encoding.GetEncoder();
    private readonly byte[] input = new byte[ChunkLength], output;
    private readonly char[] characters;
    private readonly byte[] lineEnd;
    private ReadOnlyMemory<byte> pending;
    private bool ended;

    public TranscodingStream(Stream source, Encoding encoding)
    {
        this.source = source;
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = new DecoderReplacementFallback("\uFFFF");
        decoder = strict.GetDecoder();
        lineEnd = encoding is UnicodeEncoding or UTF32Encoding ? [] : encoding.GetBytes("\n");
        characters = new char[strict.GetMaxCharCount(ChunkLength + 8)];
        output = new byte[Utf8Text.Encoding.GetMaxByteCount(characters.Length)];
    }

    // U+FFFF, which is no character and stands in no text.
    private static ReadOnlySpan<byte> Undecodable => [0xEF, 0xBF, 0xBF];

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (pending.IsEmpty && !ended)
        {
            int read = source.Read(input, 0, input.Length);
            ended = read == 0;
            int decoded = ended ? DecodeRest() : decoder.GetChars(input, 0, read, characters, 0, flush: false);
            int length = encoder.GetBytes(characters, 0, decoded, output, 0, ended);
            int fault = output.AsSpan(0, length).IndexOf(Undecodable);
            if (fault >= 0) output[fault] = 0xFF;
            pending = output.AsMemory(0, length);
        }

        return Serve(ref pending, buffer, offset, count);
    }

    // Mono's code pages drop half a character at the end without a word. A line end that does not come through shows it.
    private int DecodeRest()
    {
        int count = decoder.GetChars(lineEnd, 0, lineEnd.Length, characters, 0, flush: true);
        if (lineEnd.Length == 0) return count;
        if (count > 0 && characters[count - 1] == '\n') return count - 1;
        characters[0] = '\uFFFF';
        return 1;
    }
}
