using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>What is left of a formula within a sentence.</summary>
internal static class LatexMath
{
    private static readonly HashSet<string> Spoken =
    [
        .. ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
            + "log exp max min argmax argmin").Split(' '),
    ];

    /// <summary>
    /// Its letters, numbers, words and Greek letters, which a speaker says, without its signs, which each says in another way.
    /// </summary>
    public static string Speak(string formula)
    {
        // A superscript alone is a footnote's mark or the end of an ordinal.
        if (formula.TrimStart('{', '}') is ['^', ..]) return "";
        string bare = Regex.Replace(formula, @"\\(begin|end|label|color|textcolor|hspace)\s*\{[^{}]*\}", " ");
        MatchCollection parts = Regex.Matches(bare, @"\\[A-Za-z]+|\p{L}+|\d+([.,]\d+)*(\\%)?");
        IEnumerable<string> words = parts.Cast<Match>().Select(part => Word(part.Value));
        return string.Join(" ", words.Where(word => word.Length > 0));
    }

    private static string Word(string part)
    {
        if (part[0] != '\\') return part.Replace("\\", "");
        string name = part.Substring(part.StartsWith("\\var", StringComparison.Ordinal) ? "\\var".Length : 1).ToLowerInvariant();
        return Spoken.Contains(name) ? name : "";
    }
}
