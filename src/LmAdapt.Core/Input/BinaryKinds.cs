namespace LmAdapt.Text;

/// <summary>Names the files that users give in place of text.</summary>
internal static class BinaryKinds
{
    private const string Audio = "audio or video. Transcribe it first, as Invoke-SpeechRecognition does";

    /// <summary>Throws if a file that starts with these bytes is not text.</summary>
    public static void Refuse(ReadOnlySpan<byte> head, string path)
    {
        if (Describe(head) is { } kind) throw new LmAdaptException("NotText", $"The file is not text but {kind}.", path);
    }

    private static string? Describe(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("%PDF-"u8)) return "a PDF document. Save it as text first";
        if (head.StartsWith("{\\rtf1"u8)) return "an RTF document. Save it as plain text first";
        if (head.StartsWith("NIST_1A\n"u8)) return Audio;
        int controls = 0;
        foreach (byte unit in head)
        {
            if (unit is < 9 or (> 13 and < 26)) controls++;
        }

        // Text may begin with the word RIFF, and may hold a stray control character.
        if (controls == 0) return null;
        if (head.StartsWith("RIFF"u8) || head.StartsWith("fLaC"u8) || head.StartsWith("OggS"u8) || head.StartsWith("ID3"u8) || head.StartsWith("FORM"u8)
            || Has(head, 4, "ftyp"u8) || head is [0xFF, >= 0xE0, ..] or [0x1A, 0x45, 0xDF, 0xA3, ..])
        {
            return Audio;
        }

        if (head.StartsWith("PK\u0003\u0004"u8) || head is [0xD0, 0xCF, 0x11, 0xE0, ..]) return "a zip archive or an Office document. Unpack it, or save it as text";
        if (Has(head, 257, "ustar"u8) || head is [0x37, 0x7A, 0xBC, 0xAF, ..]) return "a tar or 7z archive. Unpack it and give the folder";
        if (head.StartsWith("mmap lm "u8) || head.StartsWith("Trie Language Model"u8)) return "a binary language model. Give the text that it was made from";
        return controls > 2 && controls * 50 > head.Length ? "binary data. If it is UTF-16 without a byte-order mark, give -Encoding utf-16" : null;
    }

    private static bool Has(ReadOnlySpan<byte> head, int at, ReadOnlySpan<byte> signature) => head.Length > at && head.Slice(at).StartsWith(signature);
}
