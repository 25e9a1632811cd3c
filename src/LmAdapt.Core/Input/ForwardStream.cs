namespace LmAdapt.Text;

/// <summary>A stream that can only be read, once. It never closes the stream that it reads from.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Moves as much of <paramref name="pending"/> as fits into the buffer, and gives the number of bytes.</summary>
    protected static int Serve(ref ReadOnlyMemory<byte> pending, byte[] buffer, int offset, int count)
    {
        count = Math.Min(count, pending.Length);
        pending.Span.Slice(0, count).CopyTo(buffer.AsSpan(offset));
        pending = pending.Slice(count);
        return count;
    }
}
