using System.Text.RegularExpressions;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Nanjo and Kawahara's pronunciation modelling: text whose tokens say how each word was spoken, for a model to be trained on.</summary>
internal static class Variants
{
    private const string Unidic = "UnidicInfo";
    private const int UnidicPronunciation = 4;

    private static readonly Regex Katakana = new(@"^[\p{IsKatakana}]+$", RegexOptions.Compiled);
    private static readonly Regex Mora = new(".[ァィゥェォャュョヮ]?", RegexOptions.Compiled);
    private static readonly Regex CommaField = new("""(?<=^|,)(?:"[^"]*"|[^,]*)""", RegexOptions.Compiled);

    /// <summary>Joins each word of CoNLL-U files to its reading, which is in the MISC attribute of that name; null means UniDic's.</summary>
    public static Transcript FromReadings(IReadOnlyList<string> paths, string? attribute, Job job)
    {
        Transcript result = Transcript.Concatenate([.. paths.SelectMany(InputPath.Files).Select(path => new Transcript(
            Path.GetFileName(path),
            ConlluReader.Read(path, null, job).Select((sentence, index) =>
                Utterance.OfPosition(TranscriptDetector.TalkOf(path), index + 1, [.. sentence.Words.Select(Token)]) with { Path = path, Line = sentence.Line })))]);
        return result.Utterances.Any(utterance => utterance.Words.Any(token => VariantToken.Phones(token) is not null))
            ? result
            : throw new LmAdaptException("NoReadings", $"No word has a reading in the MISC attribute {attribute ?? Unidic}. Name the right one with -Attribute.", paths[0]);

        string Token(ConlluWord word)
        {
            string form = VocabularyBuilder.Compose(string.Join("_", Utterance.Split(word.Form)));
            return Phones(word, attribute ?? Unidic) is { Length: > 0 } phones ? VariantToken.Join(form, phones) : form;
        }
    }

    /// <summary>Maps each variant that has less than <paramref name="share"/> of its word's occurrences to the word's commonest one.</summary>
    public static Transcript WithoutRare(Transcript text, double share)
    {
        var replacements = new Dictionary<string, string>();
        foreach (IGrouping<string, string> word in text.Utterances.SelectMany(utterance => utterance.Words).Where(IsVariant).GroupBy(VariantToken.Word))
        {
            IGrouping<string, string>[] variants = [.. word.GroupBy(token => token).OrderByDescending(variant => variant.Count())];
            foreach (IGrouping<string, string> rare in variants.Where(variant => variant.Count() < share * word.Count())) replacements[rare.Key] = variants[0].Key;
        }

        return text.Select(utterance => utterance.Rewrite(token => [replacements.GetValueOrDefault(token) ?? token]));
    }

    /// <summary>The words of a text of variant tokens, each with its variants' relative frequencies, the commonest first.</summary>
    public static Lexicon Count(Corpus text, Job job)
    {
        SentenceList sentences = text.Read(job);
        double[] counts = sentences.CountWords(job);
        var lexicon = new Lexicon(
            text.Name,
            from id in Enumerable.Range(0, counts.Length)
            let token = sentences.Vocabulary[id]
            where counts[id] > 0 && IsVariant(token)
            group (Phones: VariantToken.Phones(token)!, Count: counts[id]) by VariantToken.Word(token) into word
            from variant in word.OrderByDescending(variant => variant.Count)
            select new Pronunciation(word.Key, variant.Phones, variant.Count / word.Sum(other => other.Count)));
        return lexicon.WordCount > 0
            ? lexicon
            : throw new LmAdaptException("NoReadings", $"The text {text.Name} has no variant token. Make it with Add-PronunciationVariant.");
    }

    private static bool IsVariant(string token) => VariantToken.Phones(token) is not null;

    // Kana readings are split into morae, the unit that Japanese lexicons map to phones.
    private static string? Phones(ConlluWord word, string attribute)
    {
        string? reading = word.MiscValue(attribute);
        if (reading is not null && attribute == Unidic) reading = CommaField.Matches(reading).Cast<Match>().ElementAtOrDefault(UnidicPronunciation)?.Value;
        if (reading is null || reading.IndexOfAny(['{', '}']) >= 0) return null;
        return string.Join(" ", Katakana.IsMatch(reading) ? Mora.Matches(reading).Cast<Match>().Select(mora => mora.Value) : Utterance.Split(reading));
    }
}
