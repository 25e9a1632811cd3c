using System.Globalization;
using System.Text;

namespace LmAdapt.Text;

/// <summary>Finds encodings by name, and by what a file says of itself.</summary>
internal static class TextEncodings
{
    private const int EucKr = 51949;

    /// <summary>The encoding of an IANA name, a code page number or one of PowerShell's names.</summary>
    public static Encoding Get(string name) => Find(name) ?? throw new LmAdaptException(
        "UnknownEncoding", $"'{name}' is no known encoding. Give a name such as utf-8, utf-16, windows-1252 or shift_jis, or a code page number.");

    /// <summary>
    /// The same, or null. A name that only browsers know has their meaning, and so has EUC-KR, which theirs includes.
    /// </summary>
    public static Encoding? Find(string name) => FindExactly(name) is { CodePage: not EucKr } exact ? exact : WebLabels.Find(name);

    public static Encoding? FindExactly(string name)
    {
        try
        {
            return name.Trim().ToLowerInvariant() switch
            {
                "utf8" or "utf8bom" or "utf8nobom" => Utf8Text.Encoding,
                "utf16" or "unicode" => Encoding.Unicode,
                "bigendianunicode" => Encoding.BigEndianUnicode,
                "utf32" => Encoding.UTF32,
                "bigendianutf32" => CodePages.Get(12001),
                "ansi" or "default" => CodePages.Get(CultureInfo.CurrentCulture.TextInfo.ANSICodePage),
                "oem" => CodePages.Get(CultureInfo.CurrentCulture.TextInfo.OEMCodePage),
                string other => ByNameOrNumber(other),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The encoding of a web page's label, as a browser takes it.</summary>
    public static Encoding? OfLabel(string? label) => label is null ? null : WebLabels.Find(label);

    public static Encoding? OfByteOrderMark(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Utf8Text.Encoding,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0, 0, 0xFE, 0xFF, ..] => CodePages.Get(12001),
        _ => null,
    };

    /// <summary>The encoding that an HTML page declares in its first bytes.</summary>
    public static Encoding? OfMarkup(ReadOnlySpan<byte> head)
    {
        int start = head.IndexOf((byte)'<');
        if (start < 0 || head.Slice(start).StartsWith("<s>"u8) || !string.IsNullOrWhiteSpace(Encoding.ASCII.GetString(head.Slice(0, start)))) return null;
        IEnumerable<string> labels = WebLabels.DeclaredIn(Encoding.ASCII.GetString(head));
        Encoding? declared = labels.Select(OfLabel).FirstOrDefault(found => found is not null);

        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        return declared is UnicodeEncoding or UTF32Encoding ? null : declared;
    }

    /// <summary>UTF-16 without a byte-order mark, which shows in alphabetic text as a zero in every other byte.</summary>
    public static Encoding? OfZeroBytes(ReadOnlySpan<byte> head)
    {
        if (head.IndexOf((byte)0) < 0) return null;
        int little = 0, big = 0, pairs = head.Length / 2;
        for (int at = 0; at + 1 < head.Length; at += 2)
        {
            if (head[at + 1] == 0 && head[at] is >= 0x20 or 9 or 10 or 13) little++;
            if (head[at] == 0 && head[at + 1] is >= 0x20 or 9 or 10 or 13) big++;
        }

        return little > pairs * 0.9 ? Encoding.Unicode : big > pairs * 0.9 ? Encoding.BigEndianUnicode : null;
    }

    /// <summary>Whether the bytes are UTF-8 beyond ASCII, which text in any other encoding hardly ever is.</summary>
    public static bool IsSurelyUtf8(ReadOnlySpan<byte> head)
    {
        // The head may end within a character.
        while (!head.IsEmpty && head[head.Length - 1] >= 0x80) head = head.Slice(0, head.Length - 1);
        return Utf8Text.IsValid(head) && Utf8Text.Encoding.GetString(head).Length < head.Length;
    }

    private static Encoding ByNameOrNumber(string name)
    {
        string digits = name.StartsWith("cp", StringComparison.Ordinal) ? name.Substring(2) : name;
        bool isNumber = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber ? CodePages.Get(number) : CodePages.Get(name);
    }
}
