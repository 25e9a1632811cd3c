using System.Runtime.CompilerServices;

namespace LmAdapt.Adaptation;

/// <summary>
/// How unlike two spellings sound: an edit distance in which vowels, and consonants of one kind, count half. The kinds are those
/// of the Latin alphabet; in other scripts every letter counts in full. One thread uses one instance.
/// </summary>
internal sealed class SoundDistance
{
    /// <summary>The distance that a wrong, missing or added consonant makes.</summary>
    public const int Letter = 2;

    public const int LongestKey = 32;

    private const char Vowel = 'a';

    // The first letter of each kind stands for all of it. H, w and y often only colour a vowel.
    private static readonly string[] Kinds = ["aeiouyhwàáâãäåæèéêëìíîïòóôõöøùúûü", "bp", "fv", "ckqgx", "sz", "dt", "mn"];
    private static readonly char[] KindOf = Tabulate();

    private readonly int[] row = new int[LongestKey + 1];

    /// <summary>The spelling in lower case, without marks and with doubled letters once.</summary>
    public static string Key(string text)
    {
        var letters = new List<char>(text.Length);
        foreach (char letter in text.ToLowerInvariant())
        {
            bool isDoubled = letters.Count > 0 && letters[^1] == letter;
            if (char.IsLetterOrDigit(letter) && !isDoubled) letters.Add(letter);
        }

        return new([.. letters]);
    }

    [MethodImpl(Hot.Inline)]
    public static char Kind(char letter) => letter < KindOf.Length ? KindOf[letter] : letter;

    /// <summary>The distance between two keys, or any larger number than <paramref name="most"/> if it is larger.</summary>
    [MethodImpl(Hot.Loop)]
    public int Between(string first, string second, int most)
    {
        row[0] = 0;
        for (int j = 0; j < second.Length; j++) row[j + 1] = row[j] + GapCost(second[j]);
        foreach (char letter in first)
        {
            int gap = GapCost(letter);
            int diagonal = row[0];
            row[0] += gap;
            int least = row[0];
            for (int j = 0; j < second.Length; j++)
            {
                int replaced = diagonal + SwapCost(letter, second[j]);
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(replaced, Math.Min(diagonal + gap, row[j] + GapCost(second[j])));
                least = Math.Min(least, row[j + 1]);
            }

            if (least > most) return least;
        }

        return row[second.Length];
    }

    [MethodImpl(Hot.Inline)]
    private static int GapCost(char letter) => Kind(letter) == Vowel ? Letter / 2 : Letter;

    [MethodImpl(Hot.Inline)]
    private static int SwapCost(char first, char second)
    {
        if (first == second) return 0;
        return Kind(first) == Kind(second) ? Letter / 2 : Letter;
    }

    private static char[] Tabulate()
    {
        char[] table = [.. Enumerable.Range(0, 256).Select(code => (char)code)];
        foreach (string kind in Kinds)
        {
            foreach (char letter in kind) table[letter] = kind[0];
        }

        return table;
    }
}
