using System.Buffers;
using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Turns written text into the form of a transcript: one sentence at a time, lower case, no punctuation.</summary>
internal static class Normalizer
{
    /// <summary>The line's sentences that have a word.</summary>
    public static IEnumerable<TextPiece> Split(TextLine line) => Split(line, TextOptions.Default);

    /// <inheritdoc cref="Split(TextLine)"/>
    public static IEnumerable<TextPiece> Split(TextLine line, TextOptions options) => SentenceBreaks.Split(line.Text)
        .Select(sentence => new TextPiece(line.Number, sentence, Words(sentence, options)))
        .Where(piece => piece.Tokens.Length > 0);

    /// <summary>The words of some text, with spaces between them.</summary>
    public static string Words(string text, TextOptions options)
    {
        using var words = new WordBuffer(text.Length);
        SpokenWords.Write(text.AsSpan(), options, words);
        return words.ToString();
    }

    /// <summary>The sentences that <see cref="Split(TextLine, TextOptions)"/> gives, and the blank lines, without a string for either. The block is disposed.</summary>
    [MethodImpl(Hot.Loop)]
    public static TextBlock Normalize(TextBlock block, TextOptions options)
    {
        using TextBlock source = block;
        using var words = new WordBuffer(block.Length);
        char[] characters = ArrayPool<char>.Shared.Rent(block.Length);
        ReadOnlySpan<char> rest = characters.AsSpan(0, Utf8Text.Encoding.GetChars(block.Buffer, 0, block.Length, characters, 0));
        var numbers = new List<long>();
        for (int index = 0, end; !rest.IsEmpty; index++, rest = rest.Slice(end + 1))
        {
            end = rest.IndexOf('\n');
            for (int count = WriteLine(rest.Slice(0, end), options, words); count > 0; count--) numbers.Add(block.LineNumber(index));
        }

        ArrayPool<char>.Shared.Return(characters);
        return words.ToBlock([.. numbers]);
    }

    /// <summary>Gives the number of lines written.</summary>
    [MethodImpl(Hot.Loop)]
    private static int WriteLine(ReadOnlySpan<char> line, TextOptions options, WordBuffer words)
    {
        if (line.IsWhiteSpace())
        {
            words.Append('\n');
            return 1;
        }

        int count = 0;
        for (int length; !line.IsEmpty; line = line.Slice(length))
        {
            int before = words.Length;
            length = SentenceBreaks.FirstLength(line);
            SpokenWords.Write(line.Slice(0, length).Trim(), options, words);
            if (words.Length == before) continue;
            words.Append('\n');
            count++;
        }

        return count;
    }
}
