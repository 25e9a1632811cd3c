using System.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Lists the pieces of a SentencePiece model. It is a protocol buffer that starts with a message for each piece, in field 1. A
/// piece's message starts with its text, in its own field 1. Each such field is its tag, its length and its bytes.
/// </summary>
internal static class SentencePieceFile
{
    private const byte FirstField = 0x0A;
    private const byte ScoreField = 0x15;

    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head is [FirstField, _, FirstField, byte length, ..] && head.Length > 4 + length && head[4 + length] == ScoreField;

    public static string[] ReadPieces(Stream stream, string path)
    {
        var pieces = new List<string>();
        int tag;
        while ((tag = stream.ReadByte()) == FirstField)
        {
            using var piece = new MemoryStream(ReadField(stream, path));
            if (piece.ReadByte() != FirstField) throw Damaged(path);
            pieces.Add(Encoding.UTF8.GetString(ReadField(piece, path)));
        }

        // The trainer's settings follow the pieces.
        return tag >= 0 ? [.. pieces] : throw Damaged(path);
    }

    // A length takes seven bits of each byte, lowest first. No piece needs more than two bytes.
    private static byte[] ReadField(Stream stream, string path)
    {
        int length = stream.ReadByte();
        if (length >= 128) length += 128 * (stream.ReadByte() - 1);
        byte[] bytes = new BinaryReader(stream).ReadBytes(Math.Max(0, length));
        return bytes.Length == length ? bytes : throw Damaged(path);
    }

    private static LmAdaptException Damaged(string path) => TokenFile.Bad("The SentencePiece model is damaged or cut short.", path);
}
