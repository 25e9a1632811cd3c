using System.Text.RegularExpressions;
using LmAdapt.Text;
using Variant = (string Phones, double Probability);

namespace LmAdapt.Speech;

/// <summary>Pronounces any token, on one thread: from the lexicon, letter by letter, part by part, or by the joint-sequence model.</summary>
internal sealed class Pronouncer(PronunciationModel model)
{
    private const int MostVariants = 10, LongestAcronym = 5;

    private static readonly Regex Hump = new(@"(?<=\p{Ll}{2})(?<!^Mac)(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})");
    private static readonly Regex Part = new(
        @"[\p{L}\p{M}'\u200C\u200D\uD800-\uDFFF]+|\p{Nd}+([.,][0-9]+)*((st|nd|rd|th)(?!\p{L}))?|[&+%]|(?<=\p{L})#");
    private static readonly Regex Acronym = new($@"^(?<letters>\p{{L}}{{1,{LongestAcronym}}}?)('s|(?<=\p{{Lu}})s)?$");
    private static readonly TextOptions Aloud = new() { Normalize = true, SpellNumbers = true };

    private readonly GraphoneSearch search = new(model.Sequences);
    private readonly bool isEnglish = model.Known("seven").Count > 0 && model.Known("twenty").Count > 0;

    /// <summary>Whether the token is speech, unlike <c>&lt;unk&gt;</c>, <c>[noise]</c>, <c>++um++</c>, <c>!SIL</c>, <c>#0</c> or a comma.</summary>
    public static bool IsSpoken(string token) => token.Any(char.IsLetterOrDigit) && token[0] is not ('<' or '[' or '{' or '!' or '#' or '+');

    public IReadOnlyList<Pronunciation> Pronounce(string word)
    {
        string composed = VocabularyBuilder.Compose(word).Replace('’', '\'');
        IReadOnlyList<Pronunciation> known = model.Known(composed);
        if (known.Count > 0) return [.. known.Select(entry => entry with { Word = word })];
        if (!IsSpoken(composed)) return [];

        List<Variant> variants = OfParts(Part.Matches(composed).Cast<Match>().SelectMany(part => Hump.Split(part.Value)), OfPart);
        return [.. variants.Select(variant => new Pronunciation(word, variant.Phones, variant.Probability))];
    }

    /// <summary>The likeliest ways to say the parts in a row; none if one of them cannot be said.</summary>
    private static List<Variant> OfParts(IEnumerable<string> parts, Func<string, List<Variant>> pronounce)
    {
        List<Variant> whole = [("", 1)];
        foreach (List<Variant> variants in parts.Select(pronounce))
        {
            whole = Best(whole.SelectMany(start => variants.Select(end => Join(start, end))));
        }

        return [.. whole.Where(variant => variant.Phones.Length > 0)];
    }

    private static Variant Join(Variant start, Variant end) =>
        ($"{start.Phones} {end.Phones}".Trim(), start.Probability * end.Probability);

    private static List<Variant> Best(IEnumerable<Variant> variants) => [.. variants
        .GroupBy(variant => variant.Phones)
        .Select(same => (Variant)(same.Key, same.Sum(variant => variant.Probability)))
        .OrderByDescending(variant => variant.Probability)
        .Take(MostVariants)];

    private List<Variant> OfPart(string part)
    {
        if (part.All(letter => letter == '\'')) return [("", 1)];
        if (part.Length == 1 && NameOf(part[0]) is { } name) return [(name, 1)];
        bool isNumberOrSign = part[0] is (>= '0' and <= '9') or '&' or '+' or '%' or '#';
        if (!isNumberOrSign || !isEnglish) return OfWord(part);
        return OfParts(Utterance.Split(part == "#" ? "sharp" : Normalizer.Words(part, Aloud)), OfWord);
    }

    private List<Variant> OfWord(string word)
    {
        IReadOnlyList<Pronunciation> known = model.Known(word);
        if (known.Count > 0) return [.. known.Select(entry => (entry.Phones, 1.0 / known.Count))];

        List<Variant> guessed = Guess(word);
        Match acronym = Acronym.Match(word);
        if (!acronym.Success) return guessed;

        string letters = acronym.Groups["letters"].Value;
        double share = ShareSpeltOut(letters);
        string? spelt = SpeltOut(letters, hasEnding: letters.Length < word.Length);
        if (share == 0 || spelt is null) return guessed;
        if (guessed.Count == 0) return [(spelt, 1)];
        return Best([(spelt, share), .. guessed.Select(variant => (variant.Phones, (1 - share) * variant.Probability))]);
    }

    /// <summary>How likely a few letters are to be said one by one: "gpt" and "API" mostly are, "NASA" and "kai" less so.</summary>
    private double ShareSpeltOut(string letters)
    {
        bool hasNoVowel = letters.All(letter => letter < 0x80 && "aeiouyAEIOUY".IndexOf(letter) < 0);
        bool isCapitalised = !model.IsUpperCase && letters.All(char.IsUpper);
        if (hasNoVowel && isEnglish) return 0.9;
        if (isCapitalised && letters.Length <= 3) return 0.7;
        return isCapitalised || hasNoVowel || letters.Length <= 3 ? 0.2 : 0;
    }

    private string? SpeltOut(string letters, bool hasEnding)
    {
        string?[] names = [.. letters.Select(NameOf)];
        if (hasEnding) names[^1] = model.Known($"{letters[^1]}.'s").Concat(model.Known($"{letters[^1]}'s")).FirstOrDefault()?.Phones;
        return Array.IndexOf(names, null) >= 0 ? null : string.Join(" ", names);
    }

    // "a." is the letter's name. Without that entry, the name is the last of the longest variants: "a" is an article first.
    private string? NameOf(char letter)
    {
        if (!char.IsLetter(letter)) return null;
        IReadOnlyList<Pronunciation> named = model.Known($"{letter}.");
        if (named.Count > 0) return named[0].Phones;
        return model.Known($"{letter}").OrderBy(entry => entry.Phones.Split(' ').Length).LastOrDefault()?.Phones;
    }

    private List<Variant> Guess(string word)
    {
        JointSequenceModel sequences = model.Sequences;
        string letters = string.Concat(SpellingHabits.Lower(word).Select(letter =>
            sequences.Has(letter) ? letter.ToString()
            : letter == '\'' ? ""
            : SpellingHabits.WithoutAccent(letter)));
        return letters.Length <= 2 * GraphoneAligner.MostLetters && letters.All(sequences.Has) ? search.Pronounce(letters) : [];
    }
}
