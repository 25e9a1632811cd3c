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
        pending = head = bytes.AsMemory(0, length);
    }

    public ReadOnlySpan<byte> Head => head.Span;

    public override int Read(byte[] buffer, int offset, int count) =>
        pending.IsEmpty ? source.Read(buffer, offset, count) : Serve(ref pending, buffer, offset, count);
}
