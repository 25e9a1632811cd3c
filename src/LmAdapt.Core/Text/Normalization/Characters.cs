using System.Globalization;
using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>What a character is to a word.</summary>
internal enum CharacterKind : byte
{
    Separator,
    Letter,
    Digit,

    /// <summary>A combining accent or vowel sign.</summary>
    Mark,

    /// <summary>A letter of Chinese or Japanese, which put no space between words.</summary>
    Unspaced,
    Apostrophe,

    /// <summary>A soft hyphen, a direction mark or the like, which is dropped without parting the word.</summary>
    Invisible,

    /// <summary>
    /// A zero-width joiner or non-joiner, a middle dot or the like, which between letters belongs to the word (UAX #29,
    /// MidLetter).
    /// </summary>
    Joiner,

    /// <summary>The first half of a character beyond U+FFFF.</summary>
    Surrogate,
}

/// <summary>The kind and the lower-case form of every UTF-16 unit, the same in every culture.</summary>
internal static class Characters
{
    public static readonly char[] Lower = new char[char.MaxValue + 1];
    public static readonly CharacterKind[] Kinds = Tabulate();

    [MethodImpl(Hot.Inline)]
    public static CharacterKind Of(char character) => Kinds[character];

    public static CharacterKind OfPair(char high, char low)
    {
        if (!char.IsLowSurrogate(low)) return CharacterKind.Separator;
        int code = char.ConvertToUtf32(high, low);
        if (code is >= 0x20000 and < 0x40000) return CharacterKind.Unspaced;
        return code >= 0xE0000 ? CharacterKind.Invisible : OfCategory(CharUnicodeInfo.GetUnicodeCategory(char.ConvertFromUtf32(code), 0));
    }

    private static CharacterKind[] Tabulate()
    {
        var kinds = new CharacterKind[char.MaxValue + 1];
        for (int code = 0; code <= char.MaxValue; code++)
        {
            // Full-width Latin letters and digits are their ASCII selves.
            char plain = (char)(code is >= 0xFF01 and <= 0xFF5E ? code - 0xFEE0 : code);
            UnicodeCategory category = CharUnicodeInfo.GetUnicodeCategory(plain);
            kinds[code] = Classify(plain, OfCategory(category));
            Lower[code] = plain == 'İ' ? 'i' : category is UnicodeCategory.UppercaseLetter or UnicodeCategory.TitlecaseLetter ? char.ToLowerInvariant(plain) : plain;
        }

        return kinds;
    }

    private static CharacterKind Classify(char character, CharacterKind byCategory) => character switch
    {
        '\'' or '’' or '‘' or 'ʼ' or '`' or '´' or '′' => CharacterKind.Apostrophe,
        '\u200B' => CharacterKind.Separator,
        '\u200C' or '\u200D' or '\u00B7' or '\u0387' or '\u055F' or '\u05F4' or '\u2027' => CharacterKind.Joiner,

        // Hebrew's geresh and Armenian's apostrophe count as letters, and Armenian puts its marks of tone within the word.
        '\u05F3' or '\u055A' => CharacterKind.Mark,
        '\u055B' or '\u055C' or '\u055E' => CharacterKind.Invisible,
        >= '\uFE00' and <= '\uFE0F' => CharacterKind.Invisible,
        >= '\uD800' and <= '\uDBFF' => CharacterKind.Surrogate,
        (>= '\u3005' and <= '\u30FF') or (>= '\u31F0' and <= '\u9FFF') or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF66' and <= '\uFF9D')
            when byCategory == CharacterKind.Letter => CharacterKind.Unspaced,
        _ => byCategory,
    };

    private static CharacterKind OfCategory(UnicodeCategory category) => category switch
    {
        <= UnicodeCategory.OtherLetter or UnicodeCategory.LetterNumber => CharacterKind.Letter,
        <= UnicodeCategory.EnclosingMark => CharacterKind.Mark,
        UnicodeCategory.DecimalDigitNumber => CharacterKind.Digit,
        UnicodeCategory.Format => CharacterKind.Invisible,
        _ => CharacterKind.Separator,
    };
}
