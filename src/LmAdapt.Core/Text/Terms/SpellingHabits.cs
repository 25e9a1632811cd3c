using System.Globalization;
using System.Text;

namespace LmAdapt.Text;

/// <summary>How a vocabulary writes its words: their case, their letters, and numbers as digits or as English words.</summary>
internal sealed class SpellingHabits
{
    /// <summary>A vocabulary with fewer words says nothing about the letters that its language lacks.</summary>
    private const int LeastForAlphabet = 1000;

    private static readonly string[] EnglishNumberWords = ["twelve", "thirteen", "seventy", "ninety"];
    private static readonly string[] EnglishWords = ["the", "and", "of", "we", "is", "to", "two"];
    private static readonly string[] OtherLanguagesWords = ["und", "les", "que", "che", "het", "och", "nie", "и", "的", "の"];
    private static readonly string[] Numerals = ["2", "3", "4", "5", "10", "20", "100"];

    private static readonly Dictionary<char, string> PlainLetters = new()
    {
        ['ß'] = "ss",
        ['æ'] = "ae",
        ['œ'] = "oe",
        ['ø'] = "o",
        ['ł'] = "l",
        ['đ'] = "d",
        ['ð'] = "d",
        ['þ'] = "th",
        ['ı'] = "i",
    };

    private readonly Vocabulary vocabulary;
    private readonly HashSet<char> alphabet = [];
    private readonly bool isUpper, isCased;

    public SpellingHabits(Vocabulary vocabulary)
    {
        this.vocabulary = vocabulary;
        int upper = 0, lower = 0, pieces = 0, single = 0;
        for (int id = Vocabulary.FirstWord; id < vocabulary.Size; id++)
        {
            string word = vocabulary[id];
            if (word[0] is '<' or '[' or '!') continue;
            if (word.Any(char.IsUpper)) upper++;
            if (word.Any(char.IsLower)) lower++;
            if (word[0] == '▁') pieces++;
            if (word.Length == 1) single++;
            foreach (char letter in word) alphabet.Add(Characters.Lower[letter]);
        }

        int count = vocabulary.Size - Vocabulary.FirstWord;
        isUpper = upper > 10 * lower;
        isCased = !isUpper && 50 * upper > lower;
        HasPieces = 10 * pieces > count;
        HasOnlyCharacters = 10 * single > 9 * count;
        WritesDigits = Numerals.Count(vocabulary.Contains) >= 3;
        IsEnglish = EnglishNumberWords.All(Knows) || (EnglishWords.Any(Knows) && !OtherLanguagesWords.Any(Knows));
    }

    public bool IsEnglish { get; }

    public bool WritesDigits { get; }

    /// <summary>Whether the words are a tokeniser's pieces.</summary>
    public bool HasPieces { get; }

    public bool HasOnlyCharacters { get; }

    public static string Lower(string word)
    {
        string lower = string.Concat(word.Select(letter => Characters.Lower[letter]));
        return word.Length > 1 && word[^1] == 'Σ' ? lower.Substring(0, lower.Length - 1) + 'ς' : lower;
    }

    /// <summary>A lower-case Latin letter without its accent; any other character as it is.</summary>
    public static string WithoutAccent(char letter)
    {
        if (letter < 0x80 || (letter > '\u024F' && letter is not (>= '\u1E00' and <= '\u1EFF'))) return letter.ToString();
        if (PlainLetters.TryGetValue(letter, out string? plain)) return plain;
        string parts = letter.ToString().Normalize(NormalizationForm.FormD);
        return string.Concat(parts.Where(part => CharUnicodeInfo.GetUnicodeCategory(part) != UnicodeCategory.NonSpacingMark));
    }

    /// <summary>Whether the vocabulary has the word once it is respelt.</summary>
    public bool Knows(string word) => vocabulary.Contains(Respell(word));

    public bool HasOwnCase(string word) => isCased || !word.Any(isUpper ? char.IsLower : char.IsUpper);

    /// <summary>The word in the vocabulary's case, without the accents that none of its words has.</summary>
    public string Respell(string word)
    {
        if (isCased) return InOwnCase(word);
        string spelt = InCase(Lower(word));
        if (vocabulary.Contains(spelt)) return spelt;

        // Some vocabularies write a letter's name with a full stop.
        if (word.Length == 1 && vocabulary.Contains(spelt + ".")) return spelt + ".";
        if (vocabulary.Size < LeastForAlphabet) return spelt;
        return InCase(string.Concat(Lower(word).Select(letter => alphabet.Contains(letter) ? letter.ToString() : WithoutAccent(letter))));
    }

    private string InCase(string lower) => isUpper ? lower.ToUpperInvariant() : lower;

    // Mixed case is deliberate. A word that is all in one case may have been typed without care.
    private string InOwnCase(string word)
    {
        string lower = Lower(word), upper = word.ToUpperInvariant();
        if (vocabulary.Contains(word) || (word != lower && word != upper)) return word;
        string[] others = [upper.Substring(0, 1) + lower.Substring(1), lower, upper];
        return others.FirstOrDefault(vocabulary.Contains) ?? word;
    }
}
