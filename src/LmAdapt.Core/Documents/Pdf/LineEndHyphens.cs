using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Tells a word that was broken at a line's end from a compound, by how the document spells it elsewhere.</summary>
internal sealed class LineEndHyphens
{
    private static readonly Regex Word = new(@"[\p{L}\p{M}]+(-[\p{L}\p{M}]+)*");

    private static readonly Regex EnglishPrefix =
        new("^(over|under|with|some|every|where|there|here|inter|multi|trans|super|them|your|what)$");

    private static readonly Regex EnglishSuffix =
        new("^(ments|ful.*|ships|hoods|wards|.{0,3}[st]ions?.{0,4}|[aei](bl|ll|nc|nt|z|s|t|v|ri|ry|c).{0,4})$");

    private readonly Dictionary<string, int> counts = [];

    /// <summary>Whether the document breaks words at all, as TeX does and word processors mostly do not.</summary>
    private readonly bool breaksWords;

    public LineEndHyphens(IEnumerable<PageLayout> pages)
    {
        var breaks = new List<(string Start, string End)>();
        string? broken = null;
        foreach (string line in pages.SelectMany(page => page.Blocks).SelectMany(block => block.Texts))
        {
            List<string> words = [.. Word.Matches(line.ToLowerInvariant()).Cast<Match>().Select(word => word.Value)];
            string? last = EndsInHyphen(line) ? words[words.Count - 1] : null;
            if (broken is not null && words.Count > 0) breaks.Add((LastPart(broken), FirstPart(words[0])));
            foreach (string whole in words.Take(words.Count - (last is null ? 0 : 1)).Skip(broken is null ? 0 : 1)) Count(whole);
            broken = last;
        }

        int joined = breaks.Count(parts => counts.ContainsKey(parts.Start + parts.End));
        int compounds = breaks.Count(parts => counts.ContainsKey($"{parts.Start}-{parts.End}"));
        breaksWords = joined >= compounds;
    }

    public static bool EndsInHyphen(string line) => line is [.., var letter, '-'] && char.IsLetter(letter);

    /// <summary>What stands between the halves of a word that runs from one line into the next: nothing, "-" or "- ".</summary>
    public string Joint(string line, string next)
    {
        if (!char.IsLetter(next[0])) return char.IsDigit(next[0]) ? "-" : "- ";
        MatchCollection before = Word.Matches(line);
        string first = before[before.Count - 1].Value, second = Word.Match(next).Value;
        string start = LastPart(first).ToLowerInvariant(), end = FirstPart(second).ToLowerInvariant();
        int joined = counts.GetValueOrDefault(start + end), compound = counts.GetValueOrDefault($"{start}-{end}");
        if (joined != compound) return joined > compound ? "" : "-";

        // As in "pre- and post-processing".
        if (end is "and" or "or" or "und" or "oder") return "- ";
        bool changesCase = char.IsUpper(second[0]) && first.Any(char.IsLower);

        // Typesetters break a compound only at its own hyphens.
        bool isPartOfCompound = first.Contains("-") || (second.Contains("-") && start.Length > 2 && counts.ContainsKey(start));
        return changesCase || isPartOfCompound || start.Length == 1 || !breaksWords || IsEnglishCompound(start, end) ? "-" : "";
    }

    private static string FirstPart(string word) => word.Split('-')[0];

    private static string LastPart(string word) => word.Substring(word.LastIndexOf('-') + 1);

    /// <summary>Other languages write their compounds as one word.</summary>
    private bool IsEnglishCompound(string start, string end) =>
        counts.ContainsKey("the") && IsWord(start) && !EnglishPrefix.IsMatch(start) && end.Length > 4 && !EnglishSuffix.IsMatch(end);

    /// <summary>Short words are syllables too, as in "in-for-ma-tion".</summary>
    private bool IsWord(string part) => part.Length > 3 && counts.ContainsKey(part);

    /// <summary>Counts each part of a compound, and each pair of neighbours with its hyphen.</summary>
    private void Count(string word)
    {
        string[] parts = word.Split('-');
        IEnumerable<string> pairs = parts.Zip(parts.Skip(1), (start, end) => $"{start}-{end}");
        foreach (string spelling in parts.Concat(pairs)) counts[spelling] = counts.GetValueOrDefault(spelling) + 1;
    }
}
