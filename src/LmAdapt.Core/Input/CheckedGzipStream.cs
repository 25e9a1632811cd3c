using System.IO.Compression;

namespace LmAdapt.Text;

/// <summary>
/// Reads every member of a gzip file, and notices one that is cut short. <see cref="GZipStream"/> ends quietly on such a
/// file, so one more member of known content is put after it: that comes out only if all before it were whole.
/// </summary>
/// <param name="onTrailingBytes">Called if something other than a member or padding follows a member. It is left out, as gzip does.</param>
internal sealed class CheckedGzipStream(Stream compressed, Action onTrailingBytes) : ForwardStream
{
    private readonly Members members = new(compressed);
    private GZipStream? gzip;
    private ReadOnlyMemory<byte> tail;

    private static ReadOnlySpan<byte> Seal => "\0whole\0"u8;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (members.Sealed) return Serve(ref tail, buffer, offset, count);
        int read = Inflate(buffer, offset, count);
        if (!members.Sealed) return read;
        using var rest = new MemoryStream();
        for (; read > 0; read = Inflate(buffer, offset, count)) rest.Write(buffer, offset, read);
        byte[] last = rest.ToArray();
        if (!last.AsSpan().EndsWith(Seal)) throw new EndOfStreamException("It ends too early.");
        tail = last.AsMemory(0, last.Length - Seal.Length);
        return Serve(ref tail, buffer, offset, count);
    }

    protected override void Dispose(bool disposing)
    {
        gzip?.Dispose();
        members.Dispose();
        base.Dispose(disposing);
    }

    // .NET Framework stops after each member, and .NET at padding.
    private int Inflate(byte[] buffer, int offset, int count)
    {
        while (true)
        {
            gzip ??= new(members, CompressionMode.Decompress, leaveOpen: true);
            int read = gzip.Read(buffer, offset, count);
            if (read > 0 || members.Sealed) return read;
            gzip.Dispose();
            gzip = null;
            members.SkipPadding();
            if (members.SkipTrailingBytes()) onTrailingBytes();
        }
    }

    /// <summary>
    /// The file and then the seal. No read passes what may be a member's start, so an inflater that stops has taken nothing of
    /// the next.
    /// </summary>
    private sealed class Members(Stream source) : ForwardStream
    {
        private static readonly byte[] SealMember = Compress(Seal);

        private readonly byte[] chunk = new byte[1 << 16];
        private ReadOnlyMemory<byte> pending;
        private bool ended;

        /// <summary>Whether the inflater has asked for more than the file holds.</summary>
        public bool Sealed { get; private set; }

        private static ReadOnlySpan<byte> Signature => [0x1F, 0x8B, 0x08];

        public void SkipPadding()
        {
            for (Refill(); pending.Span is [0, ..]; Refill()) pending = pending.Slice(1);
        }

        /// <summary>Drops the rest of the file unless a member starts here, and says whether it did.</summary>
        public bool SkipTrailingBytes()
        {
            // A member that is cut short within its signature is still a member.
            if (pending.Span.StartsWith(Signature) || Signature.StartsWith(pending.Span)) return false;
            pending = default;
            ended = true;
            return true;
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            Refill();
            if (pending.IsEmpty && !Sealed) (pending, Sealed) = (SealMember, true);
            if (pending.IsEmpty) return 0;
            ReadOnlySpan<byte> ahead = pending.Span.Slice(1, Math.Min(pending.Length - 1, count + Signature.Length));
            int next = ahead.IndexOf(Signature), whole = ended ? pending.Length : pending.Length - Signature.Length + 1;
            return Serve(ref pending, buffer, offset, Math.Min(count, next >= 0 ? next + 1 : whole));
        }

        private static byte[] Compress(ReadOnlySpan<byte> content)
        {
            using var member = new MemoryStream();
            using (var gzip = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true)) gzip.Write(content);
            return member.ToArray();
        }

        private void Refill()
        {
            while (!ended && pending.Length <= Signature.Length)
            {
                pending.CopyTo(chunk);
                int read = source.Read(chunk, pending.Length, chunk.Length - pending.Length);
                pending = chunk.AsMemory(0, pending.Length + read);
                ended = read == 0;
            }
        }
    }
}
