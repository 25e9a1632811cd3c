using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>What one token writes, without its marks.</summary>
internal sealed record Token(string Text, Letter[] Letters)
{
    /// <summary>The blank, and markers such as &lt;unk&gt;.</summary>
    public static Token Silent { get; } = new("", []) { IsSilent = true };

    public bool IsSilent { get; private init; }

    /// <summary>Whether it writes more than punctuation.</summary>
    public bool HasLetters { get; } = Letters.Any(letter => !letter.IsPunctuation);

    public bool StartsWord { get; init; }

    public bool EndsWord { get; init; }

    /// <summary>Whether it is of a script without spaces, so that only the language model can tell where words start.</summary>
    public bool MayStartWord { get; private init; }

    public static Token Of(string text) => new(text, [.. Letter.Split(text).Select(Letter.Of)])
    {
        MayStartWord = text.Length > 0 && Scripts.IsUnspaced(text[0]),
    };
}

/// <summary>One character in UTF-8, with the same character in the other case if it has one.</summary>
internal readonly record struct Letter(byte[] Bytes, byte[] OtherCase, bool IsPunctuation)
{
    public static Letter Of(string character)
    {
        string lower = character.ToLowerInvariant();
        string other = lower != character ? lower : character.ToUpperInvariant();
        bool isPunctuation = char.IsPunctuation(character, 0) && character != "'";
        return new(Utf8Text.Encoding.GetBytes(character), other == character ? [] : Utf8Text.Encoding.GetBytes(other), isPunctuation);
    }

    /// <summary>The text's code points.</summary>
    public static IEnumerable<string> Split(string text)
    {
        for (int at = 0, length; at < text.Length; at += length)
        {
            length = char.IsSurrogatePair(text, at) ? 2 : 1;
            yield return text.Substring(at, length);
        }
    }
}

internal enum LetterCase
{
    /// <summary>Lower case, or a script without cases.</summary>
    Lower,
    Upper,
    Mixed,
}

internal static class LetterCases
{
    // A few words such as "I" or "[NOISE]" do not make a set mixed.
    private const double StrayShare = 0.02;

    public static LetterCase Of(IEnumerable<string> texts)
    {
        int withUpper = 0;
        int withLower = 0;
        foreach (string text in texts)
        {
            if (text.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.UppercaseLetter)) withUpper++;
            if (text.Any(letter => char.ToUpperInvariant(letter) != letter)) withLower++;
        }

        if (withUpper <= StrayShare * withLower) return LetterCase.Lower;
        return withLower <= StrayShare * withUpper ? LetterCase.Upper : LetterCase.Mixed;
    }
}
