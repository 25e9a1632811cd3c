namespace LmAdapt.Text;

/// <summary>Tells a file of n-grams and their counts from text, whose lines may end in numbers too.</summary>
internal static class CountShape
{
    /// <summary>Whether the lines can be nothing else: a marker is counted, or an n-gram and its history both are.</summary>
    public static bool IsCertain(IReadOnlyList<string> lines)
    {
        if (NGrams(lines) is not { } ngrams) return false;
        if (ngrams.Exists(words => words is ["<s>" or "</s>" or "<S>" or "</S>"])) return true;
        HashSet<string> listed = [.. ngrams.Select(words => string.Join(" ", words))];
        string[][] longer = [.. ngrams.Where(words => words.Length > 1)];
        int withHistory = longer.Count(words => listed.Contains(string.Join(" ", words, 0, words.Length - 1)));
        return listed.Count == ngrams.Count && withHistory >= 2 && withHistory * 2 > longer.Length;
    }

    /// <summary>
    /// Whether they are certain, or have a tab before each count and start with single words or hold only one length.
    /// </summary>
    public static bool IsLikely(IReadOnlyList<string> lines)
    {
        if (NGrams(lines) is not { Count: > 1 } ngrams) return false;
        if (IsCertain(lines)) return true;
        bool hasOneTabEach = lines.All(line => line.IndexOf('\t') is > 0 and int tab && tab == line.LastIndexOfAny([' ', '\t']));
        return hasOneTabEach && (ngrams[0].Length == 1 || ngrams.TrueForAll(words => words.Length == ngrams[0].Length));
    }

    /// <summary>The words of each line before its count, or null if a line has no count.</summary>
    private static List<string[]>? NGrams(IReadOnlyList<string> lines)
    {
        var ngrams = new List<string[]>();
        foreach (string line in lines)
        {
            string[] fields = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (fields.Length < 2 || !IsCount(fields[fields.Length - 1])) return null;
            ngrams.Add([.. fields.Take(fields.Length - 1)]);
        }

        return ngrams;
    }

    private static bool IsCount(string field) =>
        char.IsDigit(field[0])
        && char.IsDigit(field[field.Length - 1])
        && field.All(unit => unit is (>= '0' and <= '9') or '.' or 'e' or 'E' or '-' or '+');
}
