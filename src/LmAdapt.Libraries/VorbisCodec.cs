using LmAdapt.Speech;
using NVorbis;
using NVorbis.Contracts;

namespace LmAdapt.Libraries;

/// <summary>Vorbis packets, by NVorbis.</summary>
internal sealed class VorbisCodec : IOggCodec
{
    private const int BlockFrames = 4096;

    public IEnumerable<AudioBlock> Decode(OggTrack track, AudioSource source)
    {
        using StreamDecoder decoder = Guarded(source, () => new StreamDecoder(new Packets(track)));
        if (decoder.Channels == 0) throw source.Damaged("its header claims no channels");
        var samples = new float[BlockFrames * decoder.Channels];
        long position = 0;
        while (true)
        {
            int frames = Guarded(source, () => decoder.Read(samples, 0, samples.Length)) / decoder.Channels;
            if (frames == 0) yield break;

            // The last packet is padded beyond the end of the sound.
            long kept = Math.Min(frames, track.FinalGranule - position ?? frames);
            position += frames;
            if (kept > 0) yield return new(Channels.Mix(samples, (int)kept * decoder.Channels, decoder.Channels), decoder.SampleRate);
        }
    }

    // Damage surfaces as any exception.
    private static T Guarded<T>(AudioSource source, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not (LmAdaptException or OperationCanceledException))
        {
            throw source.Damaged("its Vorbis data cannot be decoded", error);
        }
    }

    private sealed class Packets(OggTrack track) : NVorbis.Contracts.IPacketProvider
    {
        private Packet? peeked;

        public bool CanSeek => false;

        public int StreamSerial => 0;

        public IPacket? PeekNextPacket() => peeked ??= track.Next() is { } bytes ? new Packet(bytes) : null;

        public IPacket? GetNextPacket()
        {
            IPacket? next = PeekNextPacket();
            peeked = null;
            return next;
        }

        public long SeekTo(long granulePos, int preRoll, GetPacketGranuleCount getPacketGranuleCount) =>
            throw new NotSupportedException();

        public long GetGranuleCount() => throw new NotSupportedException();
    }

    private sealed class Packet(byte[] bytes) : DataPacket
    {
        private int position;

        protected override int TotalBits => 8 * bytes.Length;

        public override void Reset()
        {
            position = 0;
            base.Reset();
        }

        protected override int ReadNextByte() => position < bytes.Length ? bytes[position++] : -1;
    }
}
