using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace LmAdapt.Speech;

/// <summary>How a WAV file stores its samples: the content of its <c>fmt</c> chunk.</summary>
internal sealed record WaveCoding(int Kind, int Channels, int SampleRate, int SampleBytes)
{
    /// <summary>The part of the chunk that <see cref="Parse"/> looks at.</summary>
    public const int HeaderBytes = 26;

    public const int Integers = 1;
    public const int Floats = 3;

    private const int ALaw = 6;
    private const int MuLaw = 7;
    private const int Extensible = 0xFFFE;

    // Floats may exceed 1, and some programs store them on the scale of 16-bit integers. Larger ones are damage.
    private const float Loudest = 65536;

    public int FrameBytes => Channels * SampleBytes;

    /// <summary>Null for a compressed coding, such as ADPCM.</summary>
    public static WaveCoding? Parse(ReadOnlySpan<byte> chunk, AudioSource source)
    {
        if (chunk.Length < 16) throw source.Damaged("its header is cut short");
        int kind = ReadUInt16LittleEndian(chunk);
        int channels = ReadUInt16LittleEndian(chunk.Slice(2));
        int sampleRate = ReadInt32LittleEndian(chunk.Slice(4));
        int frameBytes = ReadUInt16LittleEndian(chunk.Slice(12));
        int bits = ReadUInt16LittleEndian(chunk.Slice(14));
        if (kind == Extensible && chunk.Length >= HeaderBytes) kind = ReadUInt16LittleEndian(chunk.Slice(24));
        if (channels == 0) throw source.Damaged("its header claims no channels");

        // A sample may lie in a wider container, as 24 bits do in four bytes.
        int sampleBytes = Math.Max((bits + 7) / 8, frameBytes / channels);
        bool isKnown = (kind, sampleBytes) is (Integers, >= 1 and <= 4) or (Floats, 4 or 8) or (ALaw or MuLaw, 1);
        return isKnown ? new(kind, channels, sampleRate, sampleBytes) : null;
    }

    /// <summary>Converts the samples of all channels, and gives their number.</summary>
    [MethodImpl(Hot.Loop)]
    public int Decode(ReadOnlySpan<byte> bytes, float[] samples)
    {
        int count = bytes.Length / SampleBytes;
        if (Kind == Integers && SampleBytes == 2)
        {
            ReadOnlySpan<short> shorts = MemoryMarshal.Cast<byte, short>(bytes);
            for (int i = 0; i < count; i++) samples[i] = shorts[i] / 32768f;
            return count;
        }

        for (int i = 0; i < count; i++) samples[i] = Sample(bytes.Slice(i * SampleBytes, SampleBytes));
        return count;
    }

    private static float Finite(double sample) => Math.Abs(sample) <= Loudest ? (float)sample : 0;

    // ITU-T G.711: a sign, three bits of exponent and four of mantissa, with some or all of the bits inverted.
    private static float FromALaw(byte code)
    {
        int bits = code ^ 0x55;
        int exponent = (bits >> 4) & 7;
        int mantissa = ((bits & 15) << 4) + 8;
        int size = exponent == 0 ? mantissa : (mantissa + 256) << (exponent - 1);
        return (bits >= 128 ? size : -size) / 32768f;
    }

    private static float FromMuLaw(byte code)
    {
        const int Bias = 132;
        int bits = code ^ 0xFF;
        int exponent = (bits >> 4) & 7;
        int size = ((((bits & 15) << 3) + Bias) << exponent) - Bias;
        return (bits >= 128 ? -size : size) / 32768f;
    }

    [MethodImpl(Hot.Inline)]
    private float Sample(ReadOnlySpan<byte> bytes) => (Kind, SampleBytes) switch
    {
        (Integers, 1) => (bytes[0] - 128) / 128f,
        (Integers, 3) => ((bytes[0] << 8) | (bytes[1] << 16) | (bytes[2] << 24)) / 2147483648f,
        (Integers, _) => ReadInt32LittleEndian(bytes) / 2147483648f,
        (Floats, 4) => Finite(MemoryMarshal.Read<float>(bytes)),
        (Floats, _) => Finite(MemoryMarshal.Read<double>(bytes)),
        (ALaw, _) => FromALaw(bytes[0]),
        _ => FromMuLaw(bytes[0]),
    };
}
