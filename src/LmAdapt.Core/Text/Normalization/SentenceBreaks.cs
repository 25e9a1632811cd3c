using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Finds where the sentences of a line end.</summary>
internal static class SentenceBreaks
{
    private const int LongestAbbreviation = 8;
    private const string Closers = "\"')]}’”»」』）";

    // These stand before what they belong to, so their full stop ends nothing.
    private static readonly HashSet<ulong> Leading = Keys("mr mrs ms messrs dr prof rev hon gen gov sen capt lt col sgt mt vs cf viz approx e.g i.e mme mlle sr sra hr z.b bzw");

    // These may also stand last: the next word decides.
    private static readonly HashSet<ulong> Trailing = Keys(
        "inc corp co ltd bros jr st ave blvd rd etc al dept univ ft lb lbs oz jan feb apr aug sep sept oct nov dec pp vol eq ch ca est usw ph.d");

    private static readonly HashSet<ulong> BeforeNumber = Keys("no nos fig figs art sec mar jun jul nr");

    private static readonly HashSet<ulong> Openers = Keys(
        "a an and as at but for he her his how however i if in it its my now on our please she so thank that the their then there these they this those "
        + "to we what when while why yes you your");

    /// <summary>The line's sentences as written, without the space around them.</summary>
    public static IEnumerable<string> Split(string line)
    {
        for (int at = 0, length; at < line.Length; at += length)
        {
            length = FirstLength(line.AsSpan(at));
            string sentence = line.Substring(at, length).Trim();
            if (sentence.Length > 0) yield return sentence;
        }
    }

    /// <summary>Whether the line's last mark may end a sentence.</summary>
    public static bool EndsWithStop(string line)
    {
        ReadOnlySpan<char> text = line.AsSpan().TrimEnd().TrimEnd(Closers.AsSpan());
        return !text.IsEmpty && (text[text.Length - 1] is '.' or '!' or '?' or '…' || IsUnspacedStop(text[text.Length - 1]));
    }

    /// <summary>The length of the first sentence, with its closing marks.</summary>
    [MethodImpl(Hot.Loop)]
    public static int FirstLength(ReadOnlySpan<char> text)
    {
        for (int at = 0; at < text.Length; at++)
        {
            char mark = text[at];
            if (mark is > '?' and < '\u0600') continue;
            if (mark == '<' && text.Slice(at).StartsWith("</s>".AsSpan(), StringComparison.OrdinalIgnoreCase)) return at + "</s>".Length;
            if (!IsStop(mark)) continue;
            int closers = at + 1;
            while (closers < text.Length && IsStop(text[closers])) closers++;
            int end = closers;
            while (end < text.Length && Closers.AsSpan().IndexOf(text[end]) >= 0) end++;
            if (end == text.Length || IsUnspacedStop(mark) || Ends(text, at, closers, end)) return end;
            at = end - 1;
        }

        return text.Length;
    }

    [MethodImpl(Hot.Inline)]
    private static bool IsStop(char mark) => mark is '.' or '!' or '?' || (mark >= '\u0600' && (mark == '…' || IsUnspacedStop(mark)));

    private static bool IsUnspacedStop(char mark) => mark is '。' or '！' or '？' or '｡' or '।' or '॥' or '؟' or '۔' or '።';

    /// <summary>Whether the stops from <paramref name="stop"/>, and the quotes and brackets from <paramref name="closers"/>, end a sentence.</summary>
    private static bool Ends(ReadOnlySpan<char> text, int stop, int closers, int end)
    {
        if (!char.IsWhiteSpace(text[end])) return text[end] == '[' || Characters.Of(text[end]) == CharacterKind.Unspaced;
        int next = end;
        while (next < text.Length && !char.IsLetterOrDigit(text[next]) && !IsStop(text[next])) next++;
        if (next == text.Length) return true;
        if (IsStop(text[next]) || text[next - 1] is '»') return false;
        bool trailsOff = text[stop] == '…' || (text[stop] == '.' && closers - stop > 1);
        if (trailsOff || end > closers) return !char.IsLower(text[next]);
        return text[stop] != '.' || FullStopEnds(WordBefore(text, stop), text.Slice(next));
    }

    private static bool FullStopEnds(ReadOnlySpan<char> word, ReadOnlySpan<char> following)
    {
        ulong key = Key(word);
        if (Leading.Contains(key) || (char.IsDigit(following[0]) && BeforeNumber.Contains(key))) return false;
        bool isInitial = word.Length > 0 && char.IsLetter(word[word.Length - 1]) && (word.Length == 1 || word[word.Length - 2] == '.');
        if (!isInitial && !Trailing.Contains(key)) return true;
        int length = 0;
        while (length < following.Length && char.IsLetter(following[length])) length++;
        bool initialFollows = length == 1 && following.Length > 1 && following[1] == '.';
        return char.IsUpper(following[0]) && !initialFollows && Openers.Contains(Key(following.Slice(0, length)));
    }

    private static ReadOnlySpan<char> WordBefore(ReadOnlySpan<char> text, int stop)
    {
        int start = stop;
        while (start > 0 && stop - start <= LongestAbbreviation && (char.IsLetterOrDigit(text[start - 1]) || text[start - 1] is '.' or '\'' or '’')) start--;
        return text.Slice(start, stop - start);
    }

    private static HashSet<ulong> Keys(string words) => [.. words.Split(' ').Select(word => Key(word.AsSpan()))];

    /// <summary>A short ASCII word in lower case as a number, to look it up without a string; 0 for any other.</summary>
    private static ulong Key(ReadOnlySpan<char> word)
    {
        ulong key = 0;
        foreach (char letter in word)
        {
            if (letter > 'z' || word.Length > LongestAbbreviation) return 0;
            key = (key << 8) | letter | 0x20;
        }

        return key;
    }
}
