using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>A text as its author spelt it, in stretches of words with no punctuation between them. Words that differ in case share an id.</summary>
internal sealed class WrittenWords
{
    /// <summary>Stands between two stretches.</summary>
    public const int Break = -1;

    private const int LongestWord = 40;

    // Addresses and notes in brackets are matched only to be skipped.
    private static readonly Regex Token = new(
        @"(?<skipped>(https?://|www\.)\S+|(?<![\w.])[\w.]+@\w+\.\S+|<\S{1,20}>|\[\S{1,20}\])"
        + @"|(?<word>((?<!\S)\.(?=\p{Lu}{2}))?[\p{L}\p{Nd}][\p{L}\p{M}\p{Nd}]*"
        + @"((?!['’]s\b)['’&·-][\p{L}\p{M}\p{Nd}]+|\.(?=\p{Nd}|\p{Ll}{2,3}\b|\p{Lu}\b)[\p{L}\p{Nd}]+)*(\+\+|#(?!\w))?)(?<possessive>['’]s\b)?",
        RegexOptions.Compiled);

    private readonly Dictionary<string, int> idOfKey = [];
    private readonly Dictionary<string, Spelling> spellings = [];
    private readonly List<List<Spelling>> spellingsOfWord = [];

    public WrittenWords(IEnumerable<string> lines, Job job)
    {
        foreach (string sentence in lines.SelectMany(SentenceBreaks.Split))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            AddSentence(sentence);
        }
    }

    /// <summary>The ids of the words in their order, with a <see cref="Break"/> after every stretch.</summary>
    public List<int> Tokens { get; } = [];

    public int WordCount => spellingsOfWord.Count;

    /// <summary>The word's commonest spelling where no rule demands a capital.</summary>
    public string Usual(int word) => spellingsOfWord[word]
        .OrderByDescending(spelling => spelling.Inside).ThenBy(spelling => spelling.Text.Count(char.IsUpper)).First().Text;

    /// <summary>Whether the word is written as names are: with a capital inside sentences, or with capitals or digits inside itself.</summary>
    public bool IsName(int word)
    {
        string usual = Usual(word);
        bool isMixed = usual.Any(char.IsLetter) && usual.Skip(1).Any(letter => char.IsUpper(letter) || char.IsDigit(letter));
        return (char.IsUpper(usual[0]) || isMixed) && (spellings[usual].Inside > 0 || (isMixed && usual.Any(char.IsLower)));
    }

    private void AddSentence(string sentence)
    {
        Match[] matches = [.. Token.Matches(sentence).Cast<Match>()];
        bool isShouted = matches.Length > 1 && !sentence.Any(char.IsLower);
        int end = 0;
        foreach (Match match in matches)
        {
            string gap = sentence.Substring(end, match.Index - end);
            bool isOpening = end == 0 || gap.IndexOfAny(['"', '“', '„', '«', '‘', '\'', ':', '!', '?']) >= 0;
            end = match.Index + match.Length;

            Group word = match.Groups["word"];
            bool isWord = word.Success && word.Length <= LongestWord;
            if (!isWord || !string.IsNullOrWhiteSpace(gap)) AddBreak();
            if (isWord) AddWord(word.Value, showsItsCase: !isOpening && !isShouted);
            if (match.Groups["possessive"].Success) AddBreak();
        }

        AddBreak();
    }

    private void AddWord(string text, bool showsItsCase)
    {
        if (!spellings.TryGetValue(text, out Spelling? spelling))
        {
            string key = SpellingHabits.Lower(text).Replace('’', '\'');
            if (idOfKey.TryAdd(key, idOfKey.Count)) spellingsOfWord.Add([]);
            spelling = new(text, idOfKey[key]);
            spellings.Add(text, spelling);
            spellingsOfWord[spelling.Word].Add(spelling);
        }

        if (showsItsCase) spelling.Inside++;
        Tokens.Add(spelling.Word);
    }

    private void AddBreak()
    {
        if (Tokens.Count > 0 && Tokens[^1] != Break) Tokens.Add(Break);
    }

    private sealed class Spelling(string text, int word)
    {
        public string Text => text;

        public int Word => word;

        /// <summary>How often it stands inside a sentence.</summary>
        public int Inside { get; set; }
    }
}
