namespace LmAdapt.Text;

/// <summary>A stream whose first bytes can be looked at before it is read.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private const int HeadLength = 4096;

    private readonly Stream source;
    private readonly ReadOnlyMemory<byte> head;
    private ReadOnlyMemory<byte> pending;

    public PeekedStream(Stream source)
    {
        this.source = source;
        var bytes = new byte[HeadLength];
        int length = 0;
        for (int read; length < HeadLength && (read = source.Read(bytes, length, HeadLength - length)) > 0;) length += read;
        head = bytes.AsMemory(0, length);
        pending = head;
    }

    public ReadOnlySpan<byte> Head => head.Span;

    public long BytesRead { get; private set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = pending.IsEmpty ? source.Read(buffer, offset, count) : Serve(ref pending, buffer, offset, count);
        BytesRead += read;
        return read;
    }
}
