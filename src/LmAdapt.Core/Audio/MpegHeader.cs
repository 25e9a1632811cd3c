using static System.Buffers.Binary.BinaryPrimitives;

namespace LmAdapt.Speech;

/// <summary>The four bytes that begin a frame of MPEG audio (ISO 11172-3 and 13818-3).</summary>
internal readonly record struct MpegHeader(uint Bits)
{
    public const int Bytes = 4;

    private static readonly int[] SampleRates = [44100, 48000, 32000];

    // Kilobits a second, from bit rate index 1 on.
    private static readonly int[] Layer2Rates = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
    private static readonly int[] Layer3Rates = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
    private static readonly int[] LowRates = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

    /// <summary>Layer 1 and free bit rates are rare, and are left to ffmpeg.</summary>
    public bool IsValid =>
        Field(21, 11) == 0x7FF && Field(19, 2) != 1 && Layer is 2 or 3 && BitRateIndex is > 0 and < 15 && SampleRateIndex < 3;

    /// <summary>How often the version halves the sample rate: 0 for MPEG-1, 1 for MPEG-2 and 2 for MPEG-2.5.</summary>
    public int Halvings => Field(19, 2) == 0 ? 2 : 3 - Field(19, 2);

    public int Layer => 4 - Field(17, 2);

    public bool HasChecksum => Field(16, 1) == 0;

    public int BitRateIndex => Field(12, 4);

    public int SampleRateIndex => Field(10, 2);

    public int ChannelMode => Field(6, 2);

    public int ModeExtension => Field(4, 2);

    public int Channels => ChannelMode == 3 ? 1 : 2;

    public int SampleRate => SampleRates[SampleRateIndex] >> Halvings;

    public int BitRate => 1000 * BitRates[BitRateIndex - 1];

    public int SampleCount => Layer == 3 && Halvings > 0 ? 576 : 1152;

    public int FrameBytes => (SampleCount / 8 * BitRate / SampleRate) + Field(9, 1);

    /// <summary>The bytes between the header and the sound of a layer 3 frame.</summary>
    public int SideBytes => (Halvings, Channels) switch
    {
        (0, 2) => 32,
        (0, 1) or (_, 2) => 17,
        _ => 9,
    };

    private int[] BitRates => (Halvings, Layer) switch
    {
        (0, 2) => Layer2Rates,
        (0, _) => Layer3Rates,
        _ => LowRates,
    };

    public static MpegHeader Of(ReadOnlySpan<byte> bytes) => new(bytes.Length < Bytes ? 0 : ReadUInt32BigEndian(bytes));

    private int Field(int shift, int width) => (int)(Bits >> shift) & ((1 << width) - 1);
}
