using System.Text;

namespace LmAdapt.Text;

/// <summary>The first stage of SentencePiece: the model's character rules, and then the marks for spaces.</summary>
internal sealed class PieceNormalizer(SentencePieceFile model)
{
    private readonly CharacterMap map = new(model.CharacterMap);

    // Longest first.
    private readonly byte[][] untouchable = [.. model.Pieces
        .Where(piece => piece.Kind == PieceKind.UserDefined)
        .Select(piece => Utf8Text.Encoding.GetBytes(piece.Text))
        .OrderByDescending(bytes => bytes.Length)];

    public string Normalize(string text)
    {
        string mapped = ApplyRules(Utf8Text.Encoding.GetBytes(text));
        if (model.CollapsesSpaces) mapped = string.Join(" ", mapped.Split([' '], StringSplitOptions.RemoveEmptyEntries));
        if (mapped.Length == 0) return mapped;
        var result = new StringBuilder(mapped);
        if (model.AddsSpace) result.Insert(model.MarksEnds ? result.Length : 0, ' ');
        if (model.MarksSpaces) result.Replace(' ', TokenSplitter.WordStart);
        return result.ToString();
    }

    private string ApplyRules(ReadOnlySpan<byte> text)
    {
        using var result = new MemoryStream();
        while (!text.IsEmpty)
        {
            int length = UntouchableLength(text);
            ReadOnlySpan<byte> replacement = text.Slice(0, length);
            if (length == 0) length = map.Match(text, out replacement);

            // No rule starts in the middle of a character, so what has none can be copied a byte at a time.
            if (length == 0) replacement = text.Slice(0, 1);
            result.Write(replacement);
            text = text.Slice(Math.Max(1, length));
        }

        return Utf8Text.Encoding.GetString(result.ToArray());
    }

    private int UntouchableLength(ReadOnlySpan<byte> text)
    {
        foreach (byte[] symbol in untouchable)
        {
            if (text.StartsWith(symbol)) return symbol.Length;
        }

        return 0;
    }
}
