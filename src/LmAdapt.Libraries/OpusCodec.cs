using Concentus;
using LmAdapt.Speech;
using static System.Buffers.Binary.BinaryPrimitives;

namespace LmAdapt.Libraries;

/// <summary>Opus packets, by Concentus. RFC 7845 has the header and the rules for trimming.</summary>
internal sealed class OpusCodec : IOggCodec
{
    // The header and the pages count samples at this rate, whatever rate the sound had or is decoded at.
    private const int FullRate = 48000;
    private const int LongestPacketMilliseconds = 120;
    private const int HeaderBytes = 19;

    private static readonly int[] DecoderRates = [8000, 12000, 16000, 24000, FullRate];

    public IEnumerable<AudioBlock> Decode(OggTrack track, AudioSource source)
    {
        byte[] header = track.Next() ?? [];
        int rate = DecoderRates.Contains(source.WantedRate) ? source.WantedRate : FullRate;
        using IOpusMultiStreamDecoder decoder = Open(header, rate, source);
        _ = track.Next(); // The tags.

        int step = FullRate / rate;
        int preSkip = ReadUInt16LittleEndian(header.AsSpan(10)) / step;
        var samples = new float[rate * LongestPacketMilliseconds / 1000 * decoder.NumChannels];
        long position = 0;
        while (track.Next() is { } packet)
        {
            int count = DecodePacket(decoder, packet, samples, source);
            int from = (int)Math.Max(0, preSkip - position);
            long to = Math.Min(count, (track.FinalGranule / step) - position ?? count);
            position += count;
            if (to <= from) continue;
            yield return new(Channels.Mix(samples, (int)to * decoder.NumChannels, decoder.NumChannels).Slice(from), rate);
        }
    }

    private static IOpusMultiStreamDecoder Open(byte[] header, int rate, AudioSource source)
    {
        if (header.Length < HeaderBytes) throw source.Damaged("its header is cut short");
        int channels = header[9];
        bool hasTable = header[18] != 0;

        // The streams, how many of them are stereo, and which of their channels each output channel takes.
        byte[] table = hasTable ? [.. header.Skip(HeaderBytes)] : [1, (byte)(channels - 1), 0, 1];
        if (channels == 0 || table.Length < 2 + channels) throw source.Damaged("its header does not fit its channels");
        try
        {
            // A libopus that happens to be installed would give other samples than other machines get.
            OpusCodecFactory.AttemptToUseNativeLibrary = false;
            byte[] mapping = [.. table.Skip(2).Take(channels)];
            IOpusMultiStreamDecoder decoder = OpusCodecFactory.CreateMultiStreamDecoder(rate, channels, table[0], table[1], mapping);
            decoder.Gain = ReadInt16LittleEndian(header.AsSpan(16));
            return decoder;
        }
        catch (Exception error) when (error is ArgumentException or OpusException)
        {
            throw source.Damaged("its header does not fit its channels", error);
        }
    }

    private static int DecodePacket(IOpusMultiStreamDecoder decoder, byte[] packet, float[] samples, AudioSource source)
    {
        if (packet.Length == 0) return 0;
        try
        {
            return decoder.DecodeMultistream(packet, samples, samples.Length / decoder.NumChannels, false);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Damage surfaces as any exception.
            source.WarnDamaged();
            decoder.ResetState();
            return 0;
        }
    }
}
