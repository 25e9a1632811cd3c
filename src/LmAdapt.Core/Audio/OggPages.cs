using System.Runtime.CompilerServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace LmAdapt.Speech;

/// <summary>A page of an Ogg file. Its body is cut into segments, and a segment of under 255 bytes ends a packet.</summary>
/// <param name="Granule">The codec's count of samples at the end of the page.</param>
internal sealed record OggPage(int Flags, long Granule, int Serial, uint Number, byte[] Segments, byte[] Body)
{
    public bool ContinuesPacket => (Flags & 1) != 0;

    public bool IsFirst => (Flags & 2) != 0;

    public bool IsLast => (Flags & 4) != 0;
}

/// <summary>Reads the pages of an Ogg file (RFC 3533), and passes over those whose checksum is wrong.</summary>
internal sealed class OggPages(AudioSource source)
{
    private const int HeaderBytes = 27;
    private const int ChecksumOffset = 22;
    private const uint Polynomial = 0x04C11DB7;

    private static readonly uint[] ChecksumTable = [.. Enumerable.Range(0, 256).Select(Remainder)];

    private OggPage? next;
    private bool hasSkipped;

    /// <summary>Whether bytes that are no whole page lie between the page before and the next one, or the end of the file.</summary>
    public bool HasLeftovers => hasSkipped || (next is null && source.Position < source.Length);

    /// <summary>The next page, without moving on; null at the end of the file.</summary>
    public OggPage? Peek()
    {
        while (next is null && source.Position + HeaderBytes <= source.Length)
        {
            next = ReadPage();
            if (next is not null) break;
            source.Skip(1);
            hasSkipped = true;
        }

        return next;
    }

    public void MoveOn()
    {
        next = null;
        hasSkipped = false;
    }

    private static uint Remainder(int value)
    {
        uint remainder = (uint)value << 24;
        for (int bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder >> 31 == 1 ? Polynomial : 0);
        return remainder;
    }

    [MethodImpl(Hot.Loop)]
    private static uint Checksum(ReadOnlySpan<byte> page)
    {
        uint sum = 0;
        for (int i = 0; i < page.Length; i++)
        {
            bool isChecksum = i is >= ChecksumOffset and < ChecksumOffset + 4;
            sum = (sum << 8) ^ ChecksumTable[(sum >> 24) ^ (isChecksum ? 0u : page[i])];
        }

        return sum;
    }

    private OggPage? ReadPage()
    {
        ReadOnlySpan<byte> header = source.Peek(HeaderBytes + byte.MaxValue);
        if (header.Length < HeaderBytes || !header.StartsWith("OggS\0"u8)) return null;
        int bodyOffset = HeaderBytes + header[HeaderBytes - 1];
        if (header.Length < bodyOffset) return null;

        byte[] segments = header.Slice(HeaderBytes, bodyOffset - HeaderBytes).ToArray();
        int length = bodyOffset + segments.Sum(size => size);
        ReadOnlySpan<byte> bytes = source.Peek(length);
        if (bytes.Length < length || Checksum(bytes) != ReadUInt32LittleEndian(bytes.Slice(ChecksumOffset))) return null;

        var page = new OggPage(
            Flags: bytes[5],
            Granule: ReadInt64LittleEndian(bytes.Slice(6)),
            Serial: ReadInt32LittleEndian(bytes.Slice(14)),
            Number: ReadUInt32LittleEndian(bytes.Slice(18)),
            segments,
            Body: bytes.Slice(bodyOffset).ToArray());
        source.Skip(length);
        return page;
    }
}
