namespace LmAdapt.Formats;

/// <summary>OpenFst's strings: a 32-bit length, and then the bytes.</summary>
internal static class FstStrings
{
    private const int Longest = 1 << 16;

    public static byte[] Read(BinaryInput input)
    {
        int length = input.Read<int>();
        if (length > Longest) throw input.Damaged("a name in it has an impossible length");
        return input.ReadBytes(length);
    }

    public static void Write(BinaryWriter writer, string text) => Write(writer, Utf8Text.Encoding.GetBytes(text));

    public static void Write(BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }
}
