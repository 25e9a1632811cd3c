namespace LmAdapt.Text;

/// <summary>The American English words for numbers, without hyphens or "and".</summary>
internal static class NumberNames
{
    public static readonly string[] Scales = ["thousand", "million", "billion", "trillion"];

    private static readonly string[] Ones =
        "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".Split(' ');

    private static readonly string[] Tens = "twenty thirty forty fifty sixty seventy eighty ninety".Split(' ');

    private static readonly (string Cardinal, string Ordinal)[] OrdinalEndings =
        [("one", "first"), ("two", "second"), ("three", "third"), ("ve", "fth"), ("eight", "eighth"), ("nine", "ninth"), ("y", "ieth"), ("", "th")];

    /// <summary>Writes a number below 10^15.</summary>
    public static void Cardinal(long number, WordBuffer words)
    {
        if (number < 20)
        {
            words.AddWord(Ones[number]);
            return;
        }

        (long unit, int scale) = (number < 100 ? 10 : number < 1000 ? 100 : 1000, 0);
        for (; number / unit >= 1000; scale++) unit *= 1000;
        if (unit > 10) Cardinal(number / unit, words);
        words.AddWord(unit == 10 ? Tens[(number / 10) - 2] : unit == 100 ? "hundred" : Scales[scale]);
        if (number % unit > 0) Cardinal(number % unit, words);
    }

    /// <summary>Writes two numbers as years and clock times are said: "nineteen oh five". <paramref name="zero"/> stands for a second part of 0.</summary>
    public static void Pair(long first, long second, string? zero, WordBuffer words)
    {
        Cardinal(first, words);
        if (second is > 0 and < 10) words.AddWord("oh");
        if (second > 0) Cardinal(second, words);
        else if (zero is not null) words.AddWord(zero);
    }

    public static void Digits(ReadOnlySpan<char> digits, WordBuffer words)
    {
        foreach (char digit in digits)
        {
            if (digit != ',') words.AddWord(Ones[digit - '0']);
        }
    }

    /// <summary>Turns the number just written into its ordinal.</summary>
    public static void MakeOrdinal(WordBuffer words)
    {
        (string cardinal, string ordinal) = OrdinalEndings.First(ending => words.EndsWith(ending.Cardinal));
        words.ReplaceEnd(cardinal.Length, ordinal);
    }

    /// <summary>Turns the number just written into its plural, as in "the nineties".</summary>
    public static void MakePlural(WordBuffer words)
    {
        if (words.EndsWith("y")) words.ReplaceEnd(1, "ies");
        else words.ReplaceEnd(0, words.EndsWith("x") ? "es" : "s");
    }
}
