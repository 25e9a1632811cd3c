using System.Buffers.Text;

namespace LmAdapt.Speech;

/// <summary>Walks the <c>name=value</c> fields of one line of HTK's Standard Lattice Format.</summary>
internal ref struct SlfFields(ReadOnlySpan<byte> line, string path, long number)
{
    private ReadOnlySpan<byte> rest = line, value;

    public ReadOnlySpan<byte> Name { get; private set; }

    public readonly long Line => number;

    public bool MoveNext()
    {
        while (!rest.IsEmpty && rest[0] <= ' ') rest = rest.Slice(1);
        if (rest.IsEmpty || rest[0] == '#') return false;
        int equals = 0;
        while (equals < rest.Length && rest[equals] > ' ' && rest[equals] != '=') equals++;
        if (equals == 0 || equals == rest.Length || rest[equals] != '=') throw Invalid("Fields of the form name=value were expected");
        Name = rest.Slice(0, equals);
        rest = rest.Slice(equals + 1);
        int end = ClosingQuote(), quoted = end > 0 ? 1 : 0;
        if (quoted == 0)
        {
            for (end = 0; end < rest.Length && rest[end] > ' '; end++) end += rest[end] == '\\' && end + 1 < rest.Length ? 1 : 0;
        }

        value = rest.Slice(quoted, end - quoted);
        rest = rest.Slice(end + quoted);
        return true;
    }

    public readonly bool Is(char shortName, ReadOnlySpan<byte> longName) =>
        Name.Length == 1 ? Name[0] == shortName : Name.SequenceEqual(longName);

    public readonly bool Is(ReadOnlySpan<byte> name) => Name.SequenceEqual(name);

    public readonly bool HasValue(string text) => value.SequenceEqual(Utf8Text.Encoding.GetBytes(text));

    public readonly int Index() =>
        Utf8Parser.TryParse(value, out int index, out int used) && used == value.Length && index >= 0 ? index : throw NotA("whole number");

    public readonly double Number() =>
        Utf8Parser.TryParse(value, out double parsed, out int used) && used == value.Length && double.IsFinite(parsed)
            ? parsed
            : throw NotA("finite number");

    /// <summary>
    /// The value without its escapes: a backslash protects the next character, or starts a byte in three octal digits.
    /// </summary>
    public readonly string Text()
    {
        if (value.IndexOf((byte)'\\') < 0) return Utf8Text.Encoding.GetString(value);
        var bytes = new List<byte>();
        for (int at = 0; at < value.Length; at++)
        {
            bool isEscape = value[at] == '\\' && at + 1 < value.Length;
            if (isEscape && value.Slice(at + 1) is [>= 48 and <= 51, >= 48 and <= 55, >= 48 and <= 55, ..])
            {
                bytes.Add((byte)(((value[at + 1] - '0') << 6) | ((value[at + 2] - '0') << 3) | (value[at + 3] - '0')));
                at += 3;
            }
            else
            {
                bytes.Add(value[isEscape ? ++at : at]);
            }
        }

        byte[] plain = [.. bytes];
        return Utf8Text.IsValid(plain) ? Utf8Text.Encoding.GetString(plain)
            : throw new LmAdaptException(
                "InvalidEncoding", "The escaped bytes are not UTF-8. Write the lattice with a UTF-8 dictionary.", path, number);
    }

    public readonly LmAdaptException Invalid(string fault) =>
        new("InvalidLattice", $"{fault}. Check that this is a whole lattice in HTK's text format (SLF).", path, number);

    private readonly LmAdaptException NotA(string kind) =>
        Invalid($"{Utf8Text.Encoding.GetString(Name)}={Utf8Text.Encoding.GetString(value)} is not a {kind}");

    // PocketSphinx writes words such as 'em as they are, so a quote counts only if another ends the field.
    private readonly int ClosingQuote()
    {
        if (rest.IsEmpty || rest[0] is not ((byte)'"' or (byte)'\'')) return 0;
        for (int at = 1; at < rest.Length; at++)
        {
            if (rest[at] == '\\') at++;
            else if (rest[at] == rest[0]) return at + 1 == rest.Length || rest[at + 1] <= ' ' ? at : 0;
        }

        return 0;
    }
}
