using System.Globalization;

namespace LmAdapt.Text;

/// <summary>What laying out and counting words needs to know about writing systems.</summary>
internal static class Scripts
{
    private static readonly char[] Closers = ['"', '\'', ')', '”', '’', '»', '」'];
    private static readonly HashSet<string> Titles = new(["Mr.", "Mrs.", "Ms.", "Dr.", "Prof.", "St."], StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Whether the character is of a script that puts no spaces between words: Chinese, Japanese, Thai, Lao, Burmese, Khmer.
    /// </summary>
    public static bool IsUnspaced(char letter) => letter
        is (>= '\u0E00' and <= '\u0EFF') or (>= '\u1000' and <= '\u109F') or (>= '\u1780' and <= '\u17FF')
        or (>= '\u3040' and <= '\u30FF') or (>= '\u3400' and <= '\u9FFF') or (>= '\uF900' and <= '\uFAFF');

    /// <summary>The cells that text takes on a screen: two for an East Asian character, and none for a combining mark.</summary>
    public static int Width(string text) => text.Sum(letter => letter switch
    {
        (>= '\u2E80' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60') => 2,
        _ => char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark ? 0 : 1,
    });

    public static bool EndsSentence(string word) =>
        word.TrimEnd(Closers) is [.., '.' or '?' or '!' or '。' or '？' or '！' or '؟' or '।'] && !Titles.Contains(word);

    public static bool EndsClause(string word) => word.TrimEnd(Closers) is [.., ',' or ';' or ':' or '，' or '、' or '،'];
}
