namespace LmAdapt.Text;

/// <summary>Finds terms among words in any of their readings, whatever the case, the accents and the punctuation around them.</summary>
internal sealed class TermFinder
{
    private const int MostReadings = 64;

    private readonly Dictionary<string, Term> byReading = [];
    private readonly HashSet<string> beginnings = [];

    public TermFinder(IReadOnlyList<Term> terms)
    {
        // A term's own spelling goes before another's reading.
        foreach (Term term in terms) Add(term.Text, term);
        var readings = new TermReadings(null);
        foreach (Term term in terms)
        {
            foreach (string reading in readings.Of(term, MostReadings)) Add(reading, term);
        }
    }

    /// <summary>Where a word starts and ends within the punctuation around it. The signs of <c>.NET</c> and <c>C++</c> belong to it.</summary>
    public static (int Start, int End) Core(string word)
    {
        int start = 0, end = word.Length;
        while (end > 0 && IsAround(word[end - 1])) end--;
        while (start < end && IsAround(word[start])) start++;
        bool hasLeadingDot = start > 0 && word[start - 1] == '.' && (start == 1 || word[start - 2] != '.');
        return (hasLeadingDot ? start - 1 : start, end);

        static bool IsAround(char character) => char.IsPunctuation(character) && character is not ('#' or '&' or '%' or '@');
    }

    /// <summary>What all spellings of a word have in common.</summary>
    public static string Key(string word)
    {
        (int start, int end) = Core(word);
        string lower = SpellingHabits.Lower(word.Substring(start, end - start));
        if (lower.All(letter => letter < 0x80)) return lower;
        return string.Concat(VocabularyBuilder.Compose(lower).Select(letter => letter == '’' ? "'" : SpellingHabits.WithoutAccent(letter)));
    }

    public IReadOnlyList<TermMatch> Find(IReadOnlyList<string> words)
    {
        string[] keys = [.. words.Select(Key)];
        var matches = new List<TermMatch>();
        for (int start = 0; start < keys.Length; start++)
        {
            if (LongestAt(keys, start) is not { } match) continue;
            matches.Add(match);
            start += match.Length - 1;
        }

        return matches;
    }

    private TermMatch? LongestAt(string[] keys, int start)
    {
        TermMatch? longest = null;
        string reading = "";
        for (int end = start; end < keys.Length; end++)
        {
            reading = end == start ? keys[end] : $"{reading} {keys[end]}";
            if (byReading.TryGetValue(reading, out Term? term)) longest = new(start, end - start + 1, term);
            if (!beginnings.Contains(reading)) break;
        }

        return longest;
    }

    private void Add(string reading, Term term)
    {
        string[] keys = [.. Utterance.Split(reading).Select(Key)];
        if (keys.All(key => key.Length == 0)) return;
        byReading.TryAdd(string.Join(" ", keys), term);
        for (int length = 1; length < keys.Length; length++) beginnings.Add(string.Join(" ", keys, 0, length));
    }
}
