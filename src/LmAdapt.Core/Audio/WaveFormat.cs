using static System.Buffers.Binary.BinaryPrimitives;

namespace LmAdapt.Speech;

/// <summary>WAV files, and RF64 for those beyond 4 GB (EBU Tech 3306).</summary>
internal static class WaveFormat
{
    /// <summary>The length of the header that <see cref="Write"/> writes.</summary>
    public const int WrittenHeaderBytes = 44;

    private const int ChunkHeaderBytes = 8;
    private const int BlockBytes = 1 << 15;

    // A program that writes to a pipe cannot know the size, and declares one at the limit of 31 or 32 bits.
    private const uint Margin = 1 << 16;
    private const uint SignedLimit = 1u << 31;

    public static IEnumerable<AudioBlock>? TryRead(AudioSource source)
    {
        if (!IsWave(source.Peek(12))) return null;
        source.Skip(12);

        WaveCoding? coding = null;
        long? longSize = null;
        while (source.Position + ChunkHeaderBytes <= source.Length)
        {
            ReadOnlySpan<byte> chunk = source.Peek(ChunkHeaderBytes + WaveCoding.HeaderBytes);
            uint size = ReadUInt32LittleEndian(chunk.Slice(4));
            ReadOnlySpan<byte> body = chunk.Slice(ChunkHeaderBytes, (int)Math.Min(size, chunk.Length - ChunkHeaderBytes));
            if (chunk.StartsWith("data"u8))
            {
                if (coding is null) throw source.Damaged("its samples come without their format");
                source.Skip(ChunkHeaderBytes);
                return Read(source, coding, DataBytes(source, longSize ?? size));
            }

            if (chunk.StartsWith("ds64"u8) && body.Length >= 16) longSize = ReadInt64LittleEndian(body.Slice(8));
            if (chunk.StartsWith("fmt "u8))
            {
                coding = WaveCoding.Parse(body, source);
                if (coding is null) return null;
            }

            source.Skip(ChunkHeaderBytes + (long)size + (size & 1));
        }

        return [];
    }

    /// <summary>Writes 16-bit mono, which every recogniser takes.</summary>
    public static void Write(Stream file, ReadOnlySpan<float> samples, int sampleRate)
    {
        using var header = new BinaryWriter(file, Utf8Text.Encoding, leaveOpen: true);
        header.Write("RIFF"u8.ToArray());
        header.Write(WrittenHeaderBytes - ChunkHeaderBytes + (2 * samples.Length));
        header.Write("WAVEfmt "u8.ToArray());
        header.Write(16);
        header.Write((short)WaveCoding.Integers);
        header.Write((short)1); // channels
        header.Write(sampleRate);
        header.Write(2 * sampleRate); // bytes a second
        header.Write((short)2); // bytes a frame
        header.Write((short)16); // bits a sample
        header.Write("data"u8.ToArray());
        header.Write(2 * samples.Length);
        header.Write(ToInt16(samples));
    }

    /// <summary>
    /// The samples as little-endian 16-bit integers. Samples that were read from such a file come back unchanged.
    /// </summary>
    private static byte[] ToInt16(ReadOnlySpan<float> samples)
    {
        var bytes = new byte[2 * samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            double scaled = Math.Clamp(samples[i] * 32768.0, short.MinValue, short.MaxValue);
            WriteInt16LittleEndian(bytes.AsSpan(2 * i), (short)Math.Round(scaled));
        }

        return bytes;
    }

    private static bool IsWave(ReadOnlySpan<byte> head) =>
        head.EndsWith("WAVE"u8) && (head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8) || head.StartsWith("BW64"u8));

    private static long DataBytes(AudioSource source, long declared)
    {
        long left = source.Length - source.Position;
        if (declared <= 0) return IsChunk(source.Peek(ChunkHeaderBytes), left) ? 0 : left;

        bool isPlaceholder = Math.Abs(declared - SignedLimit) <= Margin || Math.Abs(declared - uint.MaxValue) <= Margin;
        bool hasOverflowed = left - declared > uint.MaxValue;
        if (isPlaceholder || hasOverflowed) return left;
        if (declared > left)
        {
            source.WarnCutShort();
            return left;
        }

        return HasSamplesAfter(source, declared) ? left : declared;
    }

    /// <summary>A recorder that stopped abruptly leaves the size that it last wrote, and samples beyond it.</summary>
    private static bool HasSamplesAfter(AudioSource source, long declared)
    {
        long start = source.Position;
        long after = source.Length - start - declared;
        if (after < BlockBytes) return false;

        source.Skip(declared);
        ReadOnlySpan<byte> next = source.Peek(ChunkHeaderBytes + 1);
        bool isOtherData = IsChunk(next, after) || IsChunk(next.Slice(1), after) || next.StartsWith("ID3"u8);
        source.Seek(start);
        if (!isOtherData) source.Job.Warn($"{source.Path}: The file goes on beyond the length in its header. All of it is used.");
        return !isOtherData;
    }

    private static bool IsChunk(ReadOnlySpan<byte> header, long left) =>
        header.Length >= ChunkHeaderBytes
        && header.Slice(0, 4).ToArray().All(letter => letter is >= 0x20 and < 0x7F)
        && ReadUInt32LittleEndian(header.Slice(4)) <= left;

    private static IEnumerable<AudioBlock> Read(AudioSource source, WaveCoding coding, long bytes)
    {
        int framesPerBlock = Math.Max(1, BlockBytes / coding.FrameBytes);
        var samples = new float[framesPerBlock * coding.Channels];
        for (long left = bytes / coding.FrameBytes; left > 0; left -= framesPerBlock)
        {
            int blockBytes = (int)Math.Min(left, framesPerBlock) * coding.FrameBytes;
            int count = coding.Decode(source.Peek(blockBytes), samples);
            source.Skip(blockBytes);
            yield return new(Channels.Mix(samples, count, coding.Channels), coding.SampleRate);
        }
    }
}
