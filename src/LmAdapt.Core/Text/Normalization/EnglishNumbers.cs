namespace LmAdapt.Text;

/// <summary>Reads numbers, amounts, times and signs aloud. Each method gives the number of characters that it took.</summary>
internal static class EnglishNumbers
{
    private const int MostDigits = 15;

    private static readonly string[] ShortScales = ["k", "m", "bn", "tn"];

    /// <summary>Writes what stands at <paramref name="at"/>, if it is a number or a sign.</summary>
    public static int Write(ReadOnlySpan<char> text, int at, WordBuffer words)
    {
        ReadOnlySpan<char> rest = text.Slice(at);
        if (IsDigitAt(rest, 0)) return Time(rest, words) is > 0 and int taken ? taken : Number(rest, words);
        if (rest[0] is '$' or '£' or '€' or '¥' && IsDigitAt(rest, 1)) return Amount(rest, words);
        bool startsNumber = IsDigitAt(rest, 1) && (at == 0 || text[at - 1] is ' ' or '(');
        if (startsNumber && rest[0] == '.') return Decimals(rest, words);
        string? sign = rest[0] switch
        {
            '%' => "percent",
            '&' => "and",
            '°' => "degrees",
            '+' => "plus",
            '=' => "equals",
            '×' => "times",
            '-' or '−' when startsNumber => "minus",
            '#' when startsNumber => "number",
            '½' => IsDigitAt(text, at - 1) ? "and a half" : "one half",
            '¼' => IsDigitAt(text, at - 1) ? "and a quarter" : "one quarter",
            '¾' => IsDigitAt(text, at - 1) ? "and three quarters" : "three quarters",
            _ => null,
        };
        if (sign is null) return 0;
        words.AddWord(sign);
        return 1;
    }

    private static int Number(ReadOnlySpan<char> text, WordBuffer words)
    {
        int length = WholeLength(text);
        ReadOnlySpan<char> whole = text.Slice(0, length), rest = text.Slice(length);
        bool isOrdinal = IsWord(rest, "st") || IsWord(rest, "nd") || IsWord(rest, "rd") || IsWord(rest, "th");
        bool isQuantity = isOrdinal || rest is ['%', ..] or ['.', >= '0' and <= '9', ..];
        long year = length == 4 && !isQuantity ? Value(whole) : 0;
        if (year is (>= 1100 and < 2000) or (>= 2010 and < 2100)) NumberNames.Pair(year / 100, year % 100, "hundred", words);
        else Whole(whole, words);
        int plural = IsWord(rest, "'s") || IsWord(rest, "’s") ? 2 : IsWord(rest, "s") && text[length - 1] == '0' ? 1 : 0;
        if (isOrdinal) NumberNames.MakeOrdinal(words);
        else if (plural == 2 && text[length - 1] != '0') words.ReplaceEnd(0, "'s");
        else if (plural > 0) NumberNames.MakePlural(words);
        return length + (isOrdinal ? 2 : plural > 0 ? plural : Decimals(rest, words));
    }

    private static int Time(ReadOnlySpan<char> text, WordBuffer words)
    {
        int colon = DigitCount(text);
        if (colon > 2 || text.Slice(colon) is not [':', ..] || DigitCount(text.Slice(colon + 1)) != 2) return 0;
        long hours = Value(text.Slice(0, colon)), minutes = Value(text.Slice(colon + 1, 2));
        if (hours > 24 || minutes > 59) return 0;
        bool namesHalf = text.Slice(colon + 3).TrimStart() is ['a' or 'p' or 'A' or 'P', 'm' or 'M' or '.', ..];
        NumberNames.Pair(hours, minutes, namesHalf ? null : hours > 12 ? "hundred" : "o'clock", words);
        return colon + 3;
    }

    // The unit is written first and said last: $5.2 million.
    private static int Amount(ReadOnlySpan<char> text, WordBuffer words)
    {
        (string one, string many, string? cent, string? cents) = text[0] switch
        {
            '$' => ("dollar", "dollars", "cent", "cents"),
            '€' => ("euro", "euros", "cent", "cents"),
            '£' => ("pound", "pounds", "penny", "pence"),
            _ => ("yen", "yen", null, null),
        };
        int point = 1 + WholeLength(text.Slice(1)), decimals = text.Slice(point) is ['.', ..] ? DigitCount(text.Slice(point + 1)) : 0;
        int end = decimals > 0 ? point + 1 + decimals : point;
        ReadOnlySpan<char> whole = text.Slice(1, point - 1);
        string? scale = Scale(text.Slice(end), out int scaleLength);
        bool inCents = decimals == 2 && scale is null && cent is not null;
        long hundredths = inCents ? Value(text.Slice(point + 1, 2)) : 0;
        if (hundredths == 0 || whole is not ['0'])
        {
            Whole(whole, words);
            if (!inCents) Decimals(text.Slice(point, end - point), words);
            if (scale is not null) words.AddWord(scale);
            words.AddWord(whole is ['1'] && scale is null && (inCents || decimals == 0) ? one : many);
        }

        if (hundredths == 0) return end + scaleLength;
        NumberNames.Cardinal(hundredths, words);
        words.AddWord(hundredths == 1 ? cent! : cents!);
        return end;
    }

    private static string? Scale(ReadOnlySpan<char> text, out int length)
    {
        for (int i = 0; i < ShortScales.Length; i++)
        {
            string scale = NumberNames.Scales[i];
            length = IsWord(text, ShortScales[i]) ? ShortScales[i].Length
                : i == 2 && IsWord(text, "b") ? 1
                : text is [' ' or '\u00A0', ..] && IsWord(text.Slice(1), scale) ? scale.Length + 1 : 0;
            if (length > 0) return scale;
        }

        length = 0;
        return null;
    }

    private static void Whole(ReadOnlySpan<char> digits, WordBuffer words)
    {
        int count = digits.Length - digits.Count(',');
        bool isCode = (digits[0] == '0' && count > 1) || count > MostDigits || (count > 9 && count == digits.Length);
        if (isCode) NumberNames.Digits(digits, words);
        else NumberNames.Cardinal(Value(digits), words);
    }

    private static int Decimals(ReadOnlySpan<char> text, WordBuffer words)
    {
        int at = 0;
        for (int count; text.Slice(at) is ['.', ..] && (count = DigitCount(text.Slice(at + 1))) > 0; at += count + 1)
        {
            words.AddWord("point");
            NumberNames.Digits(text.Slice(at + 1, count), words);
        }

        return at;
    }

    /// <summary>The length of the digits, with any groups of three after commas.</summary>
    private static int WholeLength(ReadOnlySpan<char> text)
    {
        int length = DigitCount(text);
        if (length > 3) return length;
        while (text.Slice(length) is [',', ..] && DigitCount(text.Slice(length + 1)) == 3) length += 4;
        return length;
    }

    private static int DigitCount(ReadOnlySpan<char> text)
    {
        int count = 0;
        while (IsDigitAt(text, count)) count++;
        return count;
    }

    private static long Value(ReadOnlySpan<char> digits)
    {
        long value = 0;
        foreach (char digit in digits) value = digit == ',' ? value : (value * 10) + digit - '0';
        return value;
    }

    private static bool IsDigitAt(ReadOnlySpan<char> text, int at) => (uint)at < (uint)text.Length && text[at] is >= '0' and <= '9';

    private static bool IsWord(ReadOnlySpan<char> text, string word) =>
        text.StartsWith(word.AsSpan(), StringComparison.OrdinalIgnoreCase) && (text.Length == word.Length || !char.IsLetterOrDigit(text[word.Length]));
}
