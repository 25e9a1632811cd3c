using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// sclite's notation: alternatives <c>{ a / b c / @ }</c>, where <c>@</c> is no word; words that may be left out, <c>(uh)</c>; and
/// tags, <c>word;tag</c>. Marking replaces it by tokens that start with a space, which no word can be mistaken for.
/// </summary>
internal static class ScliteNotation
{
    public const string Open = " {", Bar = " /", Close = " }", NoWord = " @";

    private const string OptionalPrefix = " (";

    // A semicolon that ends a word is punctuation.
    private static readonly Regex Tags = new(@"(?<=[^\\]);.+");

    public static bool IsMark(string token) => token[0] == ' ';

    public static bool IsStructure(string token) => token is Open or Bar or Close;

    public static bool IsWord(string token) => !IsStructure(token) && token != NoWord;

    public static bool IsOptional(string token) => token.StartsWith(OptionalPrefix, StringComparison.Ordinal);

    public static string Optional(string word) => OptionalPrefix + word;

    /// <summary>A marked word without the mark that makes it optional.</summary>
    public static string Bare(string token) => IsOptional(token) ? token.Substring(OptionalPrefix.Length) : token;

    /// <summary>A marked token as a file has it.</summary>
    public static string Spelling(string token) => IsOptional(token) ? $"({Bare(token)})" : token.TrimStart(' ');

    /// <summary>
    /// Marks all of the notation. Tags and a lone <c>@</c> count only in NIST's formats, since prose has such signs too.
    /// </summary>
    public static Utterance Mark(Utterance utterance, bool optionalWords)
    {
        if (!utterance.Words.Any(MayBeNotation)) return utterance;
        int depth = 0;
        return MarkAlternatives(utterance).Rewrite(token =>
        {
            depth += DepthChange(token);
            if (IsStructure(token)) return [token];
            if (token == "@" && (utterance.IsNist || depth > 0)) return [NoWord];
            string word = utterance.IsNist ? WithoutTags(token) : token;
            return [optionalWords && word is ['(', _, .., ')'] ? Optional(word.Substring(1, word.Length - 2)) : word];
        });
    }

    /// <summary>
    /// Marks the braces and bars of alternatives, with or without spaces round them. Braces that do not pair up stay words.
    /// </summary>
    public static Utterance MarkAlternatives(Utterance utterance)
    {
        if (!utterance.Words.Any(word => word[0] == '{')) return utterance;
        int depth = 0;
        Utterance marked = utterance.Rewrite(token => SplitAtMarks(token, ref depth));
        return depth == 0 && (utterance.IsNist || marked.Words.Contains(Bar)) ? marked : utterance;
    }

    /// <summary>A marked utterance as plain words: the first of each set of alternatives, and every optional word.</summary>
    public static Utterance FirstReading(Utterance marked)
    {
        if (!marked.Words.Any(IsMark)) return marked;
        (string Word, WordDetail Detail)[] words = [.. marked.DetailedWords()];
        return marked.WithWords([.. FirstReading(marked.Words).Select(at => (Bare(words[at].Word), words[at].Detail))]);
    }

    /// <summary>The positions of the words of the first reading.</summary>
    public static IEnumerable<int> FirstReading(IReadOnlyList<string> tokens)
    {
        int depth = 0;
        int skippedDepth = int.MaxValue;
        for (int at = 0; at < tokens.Count; at++)
        {
            depth += DepthChange(tokens[at]);
            if (tokens[at] == Bar) skippedDepth = Math.Min(skippedDepth, depth);
            if (depth < skippedDepth) skippedDepth = int.MaxValue;
            if (depth < skippedDepth && IsWord(tokens[at])) yield return at;
        }
    }

    /// <summary>The words to learn from or to show: those of the first reading if the utterance is NIST's, and otherwise all.</summary>
    public static Utterance AsProse(Utterance utterance) => utterance.IsNist ? FirstReading(Mark(utterance, optionalWords: true)) : utterance;

    /// <summary>Marked words in groups that belong together: a word alone, or a whole set of alternatives.</summary>
    public static IEnumerable<List<(string Word, WordDetail Detail)>> Places(IEnumerable<(string Word, WordDetail Detail)> words)
    {
        List<(string Word, WordDetail Detail)> place = [];
        int depth = 0;
        foreach ((string Word, WordDetail Detail) word in words)
        {
            place.Add(word);
            depth += DepthChange(word.Word);
            if (depth > 0) continue;
            yield return place;
            place = [];
        }
    }

    private static int DepthChange(string token) => token switch { Open => 1, Close => -1, _ => 0 };

    private static bool MayBeNotation(string word) => word[0] is '{' or '(' or '@' || word[^1] == '*' || word.Contains(';');

    // sclite also drops a final star, with which some corpora flag a mispronounced word.
    private static string WithoutTags(string token)
    {
        string word = token.Contains(';') ? Tags.Replace(token, "").Replace("\\;", ";") : token;
        return word is [_, .., '*'] ? word.Substring(0, word.Length - 1) : word;
    }

    private static List<string> SplitAtMarks(string token, ref int depth)
    {
        bool isSound = token is ['{', _, .., '}'] && token.IndexOfAny(['/', '{'], 1) < 0;
        if (isSound || (depth == 0 && token[0] != '{')) return [token];
        var parts = new List<string>();
        int start = 0;
        // Braces that open within a word, as in was{W_AH_Z}, are part of it.
        int innerBraces = 0;
        for (int at = 0; at < token.Length; at++)
        {
            string? mark = null;
            if (token[at] == '{' && at == start) mark = Open;
            else if (token[at] == '{') innerBraces++;
            else if (token[at] == '}' && innerBraces > 0) innerBraces--;
            else if (token[at] == '}' && depth > 0) mark = Close;
            else if (token[at] == '/' && depth > 0) mark = Bar;
            if (mark is null) continue;
            if (at > start) parts.Add(token.Substring(start, at - start));
            parts.Add(mark);
            depth += DepthChange(mark);
            start = at + 1;
        }

        if (start < token.Length) parts.Add(token.Substring(start));
        return parts;
    }
}
