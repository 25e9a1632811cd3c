namespace LmAdapt.Text;

/// <summary>Walks the fields of a protocol buffer message. Whatever does not fit throws <see cref="InvalidDataException"/>.</summary>
internal ref struct ProtoFields(ReadOnlySpan<byte> message)
{
    private const int VarintType = 0;
    private const int Fixed64Type = 1;
    private const int BytesType = 2;
    private const int Fixed32Type = 5;

    private ReadOnlySpan<byte> rest = message;

    public long Number { get; private set; }

    /// <summary>The value of a field that is a whole number, an enumeration or a switch.</summary>
    public long Integer { get; private set; }

    /// <summary>The value of any other field.</summary>
    public ReadOnlySpan<byte> Bytes { get; private set; }

    public readonly float Float => Bytes.Length == sizeof(float) ? BitConverter.ToSingle(Bytes.ToArray(), 0) : throw Malformed();

    public bool MoveNext()
    {
        if (rest.IsEmpty) return false;
        long tag = ReadVarint();
        long type = tag & 7;
        Number = tag >> 3;
        Integer = type == VarintType ? ReadVarint() : 0;
        long length = type switch
        {
            VarintType => 0,
            Fixed64Type => sizeof(long),
            BytesType => ReadVarint(),
            Fixed32Type => sizeof(int),
            _ => throw Malformed(),
        };

        if (length < 0 || length > rest.Length) throw Malformed();
        Bytes = rest.Slice(0, (int)length);
        rest = rest.Slice((int)length);
        return true;
    }

    private static InvalidDataException Malformed() => new("its fields do not fit together");

    // Seven bits a byte, lowest first. The top bit says that another byte follows.
    private long ReadVarint()
    {
        long value = 0;
        for (int shift = 0; shift < 64 && !rest.IsEmpty; shift += 7)
        {
            byte unit = rest[0];
            rest = rest.Slice(1);
            value |= (long)(unit & 0x7F) << shift;
            if (unit < 0x80) return value;
        }

        throw Malformed();
    }
}
