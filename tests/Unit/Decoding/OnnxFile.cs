using System.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>Writes small networks in ONNX's format, a protocol buffer. The field numbers are those of onnx.proto.</summary>
internal sealed class OnnxFile
{
    public const int Float = 1;
    public const int Long = 7;

    /// <summary>A size that the network leaves open.</summary>
    public const int Any = -1;

    private readonly List<byte> graph = [.. Text(2, "test")];
    private readonly List<byte> metadata = [];

    public OnnxFile Input(string name, int type, params int[] shape) => Add(11, Port(name, type, shape));

    public OnnxFile Output(string name, int type, params int[] shape) => Add(12, Port(name, type, shape));

    public OnnxFile Node(string output, string operation, params string[] inputs) =>
        Add(1, [.. inputs.SelectMany(input => Text(1, input)), .. Text(2, output), .. Text(4, operation)]);

    public OnnxFile Weights(string name, float[] values, params int[] shape) => Add(5, [
        .. shape.SelectMany(size => Number(1, size)),
        .. Number(2, Float),
        .. Text(8, name),
        .. Message(9, [.. values.SelectMany(BitConverter.GetBytes)])]);

    public OnnxFile Property(string key, string value)
    {
        metadata.AddRange(Message(14, [.. Text(1, key), .. Text(2, value)]));
        return this;
    }

    public byte[] ToBytes()
    {
        const int FormatVersion = 7;
        const int OperatorSet = 13;
        return [.. Number(1, FormatVersion), .. Message(7, [.. graph]), .. Message(8, Number(2, OperatorSet)), .. metadata];
    }

    private static byte[] Port(string name, int type, int[] shape)
    {
        byte[] sizes = [.. shape.SelectMany(size => Message(1, size == Any ? [] : Number(1, size)))];
        return [.. Text(1, name), .. Message(2, Message(1, [.. Number(1, type), .. Message(2, sizes)]))];
    }

    private static byte[] Varint(int value) => value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >> 7)];

    private static byte[] Number(int field, int value) => [.. Varint(field << 3), .. Varint(value)];

    private static byte[] Message(int field, byte[] content) => [.. Varint((field << 3) | 2), .. Varint(content.Length), .. content];

    private static byte[] Text(int field, string text) => Message(field, Encoding.UTF8.GetBytes(text));

    private OnnxFile Add(int field, byte[] content)
    {
        graph.AddRange(Message(field, content));
        return this;
    }
}
