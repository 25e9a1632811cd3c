namespace LmAdapt.Text;

/// <summary>Names the files that users give in place of text.</summary>
internal static class BinaryKinds
{
    private const string Audio = "audio or video. Transcribe it first, as Invoke-SpeechRecognition does.";
    private const string Picture = "a picture. Recognise its text with an OCR program first.";

    /// <summary>Throws if a file that starts with these bytes is not text.</summary>
    public static void Refuse(ReadOnlySpan<byte> head, string path, TextDecoding decoding)
    {
        string? kind = BySignature(head);
        if (kind is null && IsBinary(head)) kind = $"binary data, or UTF-16 without a byte-order mark. {decoding.Cure("utf-16")}";
        if (kind is not null) throw new LmAdaptException("NotText", $"The file is not text but {kind}", path);
    }

    public static bool IsZip(ReadOnlySpan<byte> head) => head.StartsWith("PK\u0003\u0004"u8);

    /// <summary>Whether the file is a compound file, as Office wrote until 2007 and still writes under a password.</summary>
    public static bool IsCompoundFile(ReadOnlySpan<byte> head) => head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    private static string? BySignature(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("%PDF-"u8)) return "a PDF document. Save it as text first.";
        if (head.StartsWith("{\\rtf1"u8)) return "an RTF document. Save it as DOCX or plain text first.";
        if (head.StartsWith("%!PS-"u8)) return "a PostScript document. Convert it to PDF first.";
        if (head.StartsWith("NIST_1A\n"u8)) return Audio;

        // Text may begin with the word RIFF.
        if (CountControls(head) == 0) return null;
        if (IsPicture(head)) return Picture;
        if (IsAudio(head)) return Audio;
        if (IsZip(head) || IsCompoundFile(head)) return "a zip archive or an Office document. Unpack it, or save it as text.";
        if (Has(head, 257, "ustar"u8) || head is [0x37, 0x7A, 0xBC, 0xAF, ..]) return "a tar or 7z archive. Unpack it and give the folder.";
        if (head.StartsWith("PAR1"u8) || head.StartsWith("SQLite format"u8)) return "a Parquet or SQLite table. Save it as CSV first.";
        if (head.StartsWith("LmAdapt\0"u8))
        {
            return "a model or counts in LmAdapt's binary format. Open it with Import-LanguageModel or Import-NGramCount.";
        }

        bool isModel = head.StartsWith("mmap lm "u8) || head.StartsWith("Trie Language Model"u8);
        return isModel ? "a binary language model. Give the text that it was made from." : null;
    }

    private static bool IsPicture(ReadOnlySpan<byte> head) =>
        head is [0xFF, 0xD8, 0xFF, ..] || Has(head, 1, "PNG\r\n"u8) || Has(head, 8, "WEBP"u8)
        || head.StartsWith("GIF8"u8) || head.StartsWith("II*\0"u8) || head.StartsWith("MM\0*"u8);

    private static bool IsAudio(ReadOnlySpan<byte> head) =>
        head.StartsWith("RIFF"u8) || head.StartsWith("fLaC"u8) || head.StartsWith("OggS"u8) || head.StartsWith("ID3"u8)
        || head.StartsWith("FORM"u8) || Has(head, 4, "ftyp"u8) || head is [0xFF, >= 0xE0, ..] or [0x1A, 0x45, 0xDF, 0xA3, ..];

    /// <summary>Text may hold a stray control character, a few NULs, and any number of NULs as padding after its last line.</summary>
    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        int lastLineEnd = head.LastIndexOf((byte)'\n');
        bool isPadded = lastLineEnd > 0 && head.Slice(lastLineEnd + 1).Count((byte)0) == head.Length - lastLineEnd - 1;
        if (isPadded) head = head.Slice(0, lastLineEnd);
        int controls = CountControls(head);
        bool areAllNuls = controls == head.Count((byte)0);
        int bytesPerControl = areAllNuls && Utf8Text.IsValid(head) ? 8 : 50;
        return controls > 2 && controls * bytesPerControl > head.Length;
    }

    private static int CountControls(ReadOnlySpan<byte> head)
    {
        int controls = 0;
        foreach (byte unit in head)
        {
            if (unit is < 9 or (> 13 and < 26)) controls++;
        }

        return controls;
    }

    private static bool Has(ReadOnlySpan<byte> head, int at, ReadOnlySpan<byte> signature) =>
        head.Length > at && head.Slice(at).StartsWith(signature);
}
