using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Writes the words of one sentence as a transcript has them.</summary>
internal static class SpokenWords
{
    private const int LongestNote = 40;

    // U+FB00 to U+FB06, which text copied from a PDF is full of.
    private static readonly string[] Ligatures = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];

    [MethodImpl(Hot.Loop)]
    public static void Write(ReadOnlySpan<char> text, TextOptions options, WordBuffer words)
    {
        CharacterKind[] kinds = Characters.Kinds;
        for (int at = 0; at < text.Length;)
        {
            char first = text[at];
            int taken = first == ' ' ? 1 : kinds[first] == CharacterKind.Letter ? AddressLength(text.Slice(at)) : WriteSpecial(text, at, options, words);
            at += taken > 0 ? taken : Math.Max(1, WriteWord(text.Slice(at), options, words));
        }
    }

    /// <summary>
    /// Takes a note in brackets, a link's address, a terminal's colour code, or a number or sign that is to be spelt out. Gives
    /// the characters taken.
    /// </summary>
    private static int WriteSpecial(ReadOnlySpan<char> text, int at, TextOptions options, WordBuffer words)
    {
        ReadOnlySpan<char> rest = text.Slice(at);
        if (rest is ['\e', '[', ..]) return Math.Max(0, rest.Slice(0, Math.Min(rest.Length, LongestNote)).IndexOf('m')) + 1;
        if (LinkTargetLength(rest) is > 0 and int target) return target;
        if (rest[0] is not ('<' or '[')) return options.SpellNumbers ? EnglishNumbers.Write(text, at, words) : 0;
        int close = rest.Slice(0, Math.Min(rest.Length, LongestNote)).IndexOf(rest[0] == '<' ? '>' : ']');
        if (close < 2 || (rest[0] == '<' && (rest[close - 1] == ' ' || !(char.IsLetter(rest[1]) || rest[1] == '/')))) return 0;
        if (LinkTargetLength(rest.Slice(close)) > 0) return 1;
        if (rest.Slice(1, close - 1).Equals("unk".AsSpan(), StringComparison.OrdinalIgnoreCase)) words.AddWord("<unk>");
        return close + 1;
    }

    /// <summary>
    /// The length of the <c>](address)</c> that ends a Markdown link, or 0. The text before it is no note in brackets.
    /// </summary>
    private static int LinkTargetLength(ReadOnlySpan<char> text)
    {
        const int LongestAddress = 500;
        if (text is not [']', '(', ..]) return 0;
        int close = text.Slice(0, Math.Min(text.Length, LongestAddress)).IndexOfAny(')', ' ');
        return close > 0 && text[close] == ')' && text.Slice(0, close).IndexOfAny('/', '.', '#') >= 0 ? close + 1 : 0;
    }

    /// <summary>The length of the web address that starts the text, or 0. Nobody says one as it is written.</summary>
    [MethodImpl(Hot.Inline)]
    private static int AddressLength(ReadOnlySpan<char> text)
    {
        if (text is not (['h', 't', 't', 'p', ':', '/', ..] or ['h', 't', 't', 'p', 's', ':', '/', ..] or ['w', 'w', 'w', '.', > ' ', ..])) return 0;
        int length = 0;
        while (length < text.Length && text[length] is > ' ' and <= '~') length++;
        return length;
    }

    /// <summary>Writes the word that starts the text, if one does, and gives its length.</summary>
    [MethodImpl(Hot.Loop)]
    private static int WriteWord(ReadOnlySpan<char> text, TextOptions options, WordBuffer words)
    {
        CharacterKind kind = KindAt(text, 0);
        if (kind is not (CharacterKind.Letter or CharacterKind.Digit or CharacterKind.Unspaced)) return 0;
        words.StartWord();
        if (kind == CharacterKind.Unspaced && options.SplitCharacters) return WriteCharacter(text, words);
        int at = 0;
        while (true)
        {
            int letters = 0;
            Span<char> target = words.Reserve(64);
            // Setting this bit lowers an ASCII letter.
            while (at < text.Length && letters < target.Length && (uint)((text[at] | 0x20) - 'a') < 26) target[letters++] = (char)(text[at++] | 0x20);
            words.Length += letters;
            int taken = at == text.Length || text[at] == ' ' ? 0 : Continue(text, at, options, words);
            if (taken == 0) return at;
            at += taken;
        }
    }

    /// <summary>Adds the character at <paramref name="at"/> to the word if it belongs there, and gives the units taken.</summary>
    [MethodImpl(Hot.Loop)]
    private static int Continue(ReadOnlySpan<char> text, int at, TextOptions options, WordBuffer words)
    {
        char character = text[at];
        int size = char.IsHighSurrogate(character) ? 2 : 1;
        switch (KindAt(text, at))
        {
            case CharacterKind.Unspaced when options.SplitCharacters:
            case CharacterKind.Digit when options.SpellNumbers && at > 0 && character <= '9':
                return 0;
            case CharacterKind.Invisible:
                return size;
            case CharacterKind.Apostrophe when IsLetterAt(text, at + 1):
                words.Append('\'');
                return 1;
            case CharacterKind.Letter or CharacterKind.Digit or CharacterKind.Unspaced or CharacterKind.Mark:
                if (size == 2) words.Append(text.Slice(at, 2));
                else WriteLetter(text, at, words);
                return size;
            case CharacterKind.Joiner when IsLetterAt(text, at + 1) && KindAt(text, at - 1) is CharacterKind.Letter or CharacterKind.Mark:
            case CharacterKind.Separator when character == '"' && IsHebrewAt(text, at - 1) && IsHebrewAt(text, at + 1):
            case CharacterKind.Separator when character == '&' && IsLetterAt(text, at + 1):
            case CharacterKind.Separator when character is '.' or ',' or '\u066B' or '\u066C' && IsBetweenDigits(text, at):
                words.Append(character);
                return 1;
            default:
                return 0;
        }
    }

    private static void WriteLetter(ReadOnlySpan<char> text, int at, WordBuffer words)
    {
        char letter = text[at];
        bool isLigature = letter is >= 'ﬀ' and <= 'ﬆ', isDotOfCapitalI = letter == '\u0307' && text[at - 1] == 'I';
        if (isLigature) words.Append(Ligatures[letter - 'ﬀ'].AsSpan());
        else if (!isDotOfCapitalI) words.Append(letter == 'Σ' && at > 0 && !IsLetterAt(text, at + 1) ? 'ς' : Characters.Lower[letter]);
    }

    private static int WriteCharacter(ReadOnlySpan<char> text, WordBuffer words)
    {
        int length = char.IsHighSurrogate(text[0]) ? 2 : 1;
        while (length < text.Length && (Characters.Of(text[length]) == CharacterKind.Mark || text[length] is 'ﾞ' or 'ﾟ')) length++;
        words.Append(text.Slice(0, length));
        return length;
    }

    private static bool IsBetweenDigits(ReadOnlySpan<char> text, int at) =>
        KindAt(text, at - 1) == CharacterKind.Digit && KindAt(text, at + 1) == CharacterKind.Digit;

    private static bool IsHebrewAt(ReadOnlySpan<char> text, int at) =>
        (uint)at < (uint)text.Length && text[at] is >= '\u05D0' and <= '\u05EA';

    private static bool IsLetterAt(ReadOnlySpan<char> text, int at) => KindAt(text, at) == CharacterKind.Letter;

    [MethodImpl(Hot.Inline)]
    private static CharacterKind KindAt(ReadOnlySpan<char> text, int at)
    {
        if ((uint)at >= (uint)text.Length) return CharacterKind.Separator;
        CharacterKind kind = Characters.Of(text[at]);
        return kind != CharacterKind.Surrogate ? kind : Characters.OfPair(text[at], at + 1 < text.Length ? text[at + 1] : ' ');
    }
}
