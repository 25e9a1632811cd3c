namespace LmAdapt.Speech;

/// <summary>Decodes the packets of one codec. LmAdapt.Libraries implements it.</summary>
internal interface IOggCodec
{
    /// <summary>The track's sound, from its first packet on.</summary>
    IEnumerable<AudioBlock> Decode(OggTrack track, AudioSource source);
}

/// <summary>The packets of one logical stream of an Ogg file.</summary>
internal sealed class OggTrack
{
    // Only tags with pictures come near this.
    private const int LongestPacket = 64 << 20;

    private readonly OggPages pages;
    private readonly AudioSource source;
    private readonly int serial;
    private readonly Queue<byte[]> packets = new();
    private readonly List<byte> partial = [];
    private uint nextPage;
    private bool hasEnded;

    private OggTrack(OggPage first, OggPages pages, AudioSource source)
    {
        this.pages = pages;
        this.source = source;
        serial = first.Serial;
        nextPage = first.Number;
        Unpack(first);
    }

    /// <summary>The codec's count of samples at the end of the track, once its last page has been read.</summary>
    public long? FinalGranule { get; private set; }

    /// <summary>The sound of an Ogg file whose first packet begins with the codec's signature; null for any other file.</summary>
    public static IEnumerable<AudioBlock>? TryRead(AudioSource source, byte[] signature, string codecName)
    {
        if (!source.Peek(4).StartsWith("OggS"u8)) return null;
        var pages = new OggPages(source);
        bool isOurs = pages.Peek() is { } first && first.Body.AsSpan().StartsWith(signature);
        return isOurs ? ReadChain(pages, source, signature, LibraryBridge.Create<IOggCodec>(codecName)) : null;
    }

    /// <summary>The next packet; null at the end of the track.</summary>
    public byte[]? Next()
    {
        while (packets.Count == 0 && !hasEnded) ReadPage();
        return packets.Count > 0 ? packets.Dequeue() : null;
    }

    // Files that were joined, and recordings of a radio stream, hold one track after another.
    private static IEnumerable<AudioBlock> ReadChain(OggPages pages, AudioSource source, byte[] signature, IOggCodec codec)
    {
        while (pages.Peek() is { } page)
        {
            pages.MoveOn();
            if (!page.IsFirst) continue;
            if (!page.Body.AsSpan().StartsWith(signature))
            {
                source.Job.Warn($"{source.Path}: A later part of the file is in another coding, and was left out.");
                continue;
            }

            // Tracks that play at the same time, such as video, all begin before any of them goes on.
            while (pages.Peek() is { IsFirst: true }) pages.MoveOn();
            foreach (AudioBlock block in codec.Decode(new OggTrack(page, pages, source), source)) yield return block;
        }
    }

    private void ReadPage()
    {
        OggPage? page = pages.Peek();
        if (page is null || page.IsFirst)
        {
            // Voice messages and recordings of a stream often stop after a whole page, without marking it as the last.
            if (pages.HasLeftovers || partial.Count > 0) source.WarnCutShort();
            hasEnded = true;
            return;
        }

        pages.MoveOn();
        if (page.Serial == serial) Unpack(page);
    }

    private void Unpack(OggPage page)
    {
        if (page.Number != nextPage)
        {
            source.WarnDamaged();
            partial.Clear();
        }

        nextPage = page.Number + 1;
        bool lacksStart = page.ContinuesPacket && partial.Count == 0;
        int offset = 0;
        foreach (byte size in page.Segments)
        {
            if (!lacksStart) partial.AddRange(new ArraySegment<byte>(page.Body, offset, size));
            offset += size;
            if (size == byte.MaxValue) continue;
            if (!lacksStart) packets.Enqueue([.. partial]);
            partial.Clear();
            lacksStart = false;
        }

        if (partial.Count > LongestPacket) throw source.Damaged("a packet never ends");
        hasEnded = page.IsLast;
        if (page.IsLast && page.Granule >= 0) FinalGranule = page.Granule;
    }
}
