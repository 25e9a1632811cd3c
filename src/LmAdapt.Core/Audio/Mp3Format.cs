using static System.Buffers.Binary.BinaryPrimitives;

namespace LmAdapt.Speech;

/// <summary>Decodes frames of MPEG audio, in their order. LmAdapt.Libraries implements it.</summary>
internal interface IMpegCodec
{
    /// <summary>
    /// Writes the frame's samples with their channels interleaved, and gives their number; null if the frame is damaged.
    /// </summary>
    int? Decode(ReadOnlySpan<byte> frame, float[] samples);
}

/// <summary>
/// MP3 files. The frames are found here and not by the library, because a length in the file's first frame must not be trusted:
/// files that were joined end to end go on beyond it.
/// </summary>
internal sealed class Mp3Format(AudioSource source)
{
    private const int FramesToAgree = 3;
    private const int LongestFrame = 2881;
    private const int MostLeadingBytes = 1 << 16;
    private const int Id3HeaderBytes = 10;
    private const int Id3Version1Bytes = 128;

    // The samples that a decoder's filter bank gives before the first real one.
    private const int DecoderDelay = 529;

    // At this rate alone, NLayer's samples differ audibly from those of other decoders.
    private const int DistortedRate = 8000;

    private readonly IMpegCodec codec = LibraryBridge.Create<IMpegCodec>("MpegCodec");
    private readonly float[] samples = new float[2 * 1152];
    private long framesPromised;
    private int samplesToSkip;

    public static IEnumerable<AudioBlock>? TryRead(AudioSource source)
    {
        SkipTags(source);

        // Video files hold MP3 frames too, so only a file that is named as MP3 is searched for them.
        bool isNamedMp3 = source.Path.EndsWith(".mp3", StringComparison.OrdinalIgnoreCase);
        if (!FindFrames(source, isNamedMp3 ? MostLeadingBytes : 0)) return null;

        if (MpegHeader.Of(source.Peek(MpegHeader.Bytes)).SampleRate == DistortedRate)
        {
            if (FfmpegFormat.IsInstalled) return null;
            source.Job.Warn($"{source.Path}: MP3 at 8 kHz is decoded with some distortion. Install ffmpeg, which decodes it exactly.");
        }

        return new Mp3Format(source).Read();
    }

    private static void SkipTags(AudioSource source)
    {
        for (int bytes = TagBytes(source.Peek(Id3HeaderBytes)); bytes > 0; bytes = TagBytes(source.Peek(Id3HeaderBytes)))
        {
            source.Skip(bytes);
        }
    }

    private static int TagBytes(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("TAG"u8)) return Id3Version1Bytes;
        if (head.Length < Id3HeaderBytes || !head.StartsWith("ID3"u8)) return 0;
        int size = 0;
        foreach (byte sevenBits in head.Slice(6)) size = (size << 7) | (sevenBits & 0x7F);
        bool hasFooter = (head[5] & 0x10) != 0;
        return Id3HeaderBytes + size + (hasFooter ? Id3HeaderBytes : 0);
    }

    /// <summary>
    /// Moves to the next place where several frames follow each other, which other data does not mimic by chance.
    /// </summary>
    private static bool FindFrames(AudioSource source, long mostBytes)
    {
        long last = Math.Min(source.Position + mostBytes, source.Length - MpegHeader.Bytes);
        for (; source.Position <= last; source.Skip(1))
        {
            if (BeginsWithFrames(source.Peek(FramesToAgree * LongestFrame))) return true;
        }

        return false;
    }

    private static bool BeginsWithFrames(ReadOnlySpan<byte> bytes)
    {
        MpegHeader first = MpegHeader.Of(bytes);
        for (int frame = 0; frame < FramesToAgree; frame++)
        {
            MpegHeader header = MpegHeader.Of(bytes);
            if (!header.IsValid || header.SampleRate != first.SampleRate || header.FrameBytes > bytes.Length) return false;
            bytes = bytes.Slice(header.FrameBytes);
        }

        return true;
    }

    private IEnumerable<AudioBlock> Read()
    {
        while (NextHeader() is { } header)
        {
            if (!ReadSummary(header)) yield return Decode(header);
            source.Skip(header.FrameBytes);
        }

        // Encoders differ on whether the summary counts itself.
        if (framesPromised > 1) source.WarnCutShort();
    }

    private MpegHeader? NextHeader()
    {
        SkipTags(source);
        if (!MpegHeader.Of(source.Peek(MpegHeader.Bytes)).IsValid)
        {
            if (!FindFrames(source, source.Length)) return null;
            source.WarnDamaged();
        }

        MpegHeader header = MpegHeader.Of(source.Peek(MpegHeader.Bytes));
        if (source.Peek(header.FrameBytes).Length == header.FrameBytes) return header;
        source.WarnCutShort();
        return null;
    }

    /// <summary>
    /// Whether this is the soundless frame in which an encoder notes the file's length and its own delay (Xing and LAME tags).
    /// </summary>
    private bool ReadSummary(MpegHeader header)
    {
        const int HasFrames = 1;
        const int AllFields = 15;
        const int DelayOffset = 141;

        int offset = MpegHeader.Bytes + header.SideBytes;
        if (header.FrameBytes < offset + 12) return false;
        ReadOnlySpan<byte> tag = source.Peek(header.FrameBytes).Slice(offset);
        if (!tag.StartsWith("Xing"u8) && !tag.StartsWith("Info"u8)) return false;

        int fields = tag[7];
        framesPromised = (fields & HasFrames) != 0 ? ReadUInt32BigEndian(tag.Slice(8)) : 0;
        if (fields == AllFields && tag.Length >= DelayOffset + 2)
        {
            samplesToSkip = DecoderDelay + (ReadUInt16BigEndian(tag.Slice(DelayOffset)) >> 4);
        }

        return true;
    }

    private AudioBlock Decode(MpegHeader header)
    {
        framesPromised--;
        int expected = header.SampleCount * header.Channels;
        int? count = codec.Decode(source.Peek(header.FrameBytes), samples);
        if (count is null) source.WarnDamaged();

        // Silence in place of a frame that gave nothing keeps the later times right.
        if (count != expected) Array.Clear(samples, 0, expected);
        int skipped = Math.Min(samplesToSkip, header.SampleCount);
        samplesToSkip -= skipped;
        return new(Channels.Mix(samples, expected, header.Channels).Slice(skipped), header.SampleRate);
    }
}
