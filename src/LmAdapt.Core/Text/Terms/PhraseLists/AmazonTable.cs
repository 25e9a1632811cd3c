using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>A row of Amazon Transcribe's vocabulary table: the phrase as it is said, and the term as it is shown.</summary>
internal static class AmazonTable
{
    public const string Headings = "Phrase\tSoundsLike\tIPA\tDisplayAs";

    private const int LongestEntry = 256;

    private static readonly Regex BeforeCapitals = new(@"(?<=\p{Ll})(?=\p{Lu}{2})");
    private static readonly Regex Acronym = new(@"^(?<letters>\p{Lu}{1,3}|[B-DF-HJ-NP-TV-XZ]{4,6})(?<plural>s)?$");

    /// <summary>Empty if the term has no sound or is too long.</summary>
    public static string Row(Term term)
    {
        string[] words = Utterance.Split(BeforeCapitals.Replace(PhraseListLayouts.AsSpoken(term), " "));
        string phrase = string.Join("-", words.Select(WithLetterNames));
        string row = $"{phrase}\t\t\t{PhraseListLayouts.Inert(term.Text)}";
        return words.Length == 0 || row.Length > LongestEntry ? "" : row;
    }

    /// <summary>Whether the row's phrase has only English letters.</summary>
    public static bool IsPlainEnglish(string row) => row.Split('\t')[0].All(letter => letter < 0x80);

    // A letter that is said by its name has a full stop after it: "C.L.I." and "A.B.C.-s".
    private static string WithLetterNames(string word)
    {
        Match match = Acronym.Match(word);
        string letters = match.Groups["letters"].Value;
        bool isPlural = match.Groups["plural"].Success;
        if (!match.Success || (isPlural && letters.Length == 1)) return word;
        return string.Concat(letters.Select(letter => letter + ".")) + (isPlural ? "-s" : "");
    }
}
