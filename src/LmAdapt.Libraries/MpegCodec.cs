using LmAdapt.Speech;
using NLayer;

namespace LmAdapt.Libraries;

/// <summary>MP3 frames, by NLayer.</summary>
internal sealed class MpegCodec : IMpegCodec
{
    private readonly Frame current = new();
    private MpegFrameDecoder decoder = new();

    public int? Decode(ReadOnlySpan<byte> frame, float[] samples)
    {
        current.Load(frame);
        try
        {
            return decoder.DecodeFrame(current, samples, 0);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Damage surfaces as any exception, and leaves the decoder in no known state.
            decoder = new();
            return null;
        }
    }

    private sealed class Frame : IMpegFrame
    {
        private static readonly MpegVersion[] Versions = [MpegVersion.Version1, MpegVersion.Version2, MpegVersion.Version25];

        private byte[] bytes = [];
        private MpegHeader header;
        private int position;
        private ulong heldBits;
        private int heldCount;

        public int SampleRate { get; private set; }

        public int SampleRateIndex => header.SampleRateIndex;

        public int FrameLength { get; private set; }

        public int BitRate => header.BitRate;

        public MpegVersion Version => Versions[header.Halvings];

        public MpegLayer Layer => header.Layer == 3 ? MpegLayer.LayerIII : MpegLayer.LayerII;

        public MpegChannelMode ChannelMode => (MpegChannelMode)header.ChannelMode;

        public int ChannelModeExtension => header.ModeExtension;

        public int SampleCount => header.SampleCount;

        public int BitRateIndex => header.BitRateIndex;

        public bool IsCopyrighted => false;

        public bool HasCrc => header.HasChecksum;

        public bool IsCorrupted => false;

        public void Load(ReadOnlySpan<byte> frame)
        {
            if (bytes.Length < frame.Length) bytes = new byte[frame.Length];
            frame.CopyTo(bytes);
            header = MpegHeader.Of(frame);
            SampleRate = header.SampleRate;
            FrameLength = frame.Length;
        }

        public void Reset()
        {
            position = MpegHeader.Bytes + (HasCrc ? 2 : 0);
            heldCount = 0;
        }

        public int ReadBits(int bitCount)
        {
            for (; heldCount < bitCount; heldCount += 8)
            {
                if (position == FrameLength) throw new EndOfStreamException();
                heldBits = (heldBits << 8) | bytes[position++];
            }

            heldCount -= bitCount;
            return (int)((heldBits >> heldCount) & ((1UL << bitCount) - 1));
        }
    }
}
