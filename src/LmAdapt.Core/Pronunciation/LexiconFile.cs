using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The layout of a lexicon file.</summary>
public enum LexiconFormat
{
    /// <summary>When reading, whichever of the others the file is; when writing, <see cref="Cmu"/>.</summary>
    Auto,

    /// <summary><c>was(2) W AH Z</c>, as in CMUdict and PocketSphinx.</summary>
    Cmu,

    /// <summary><c>was [was] 0.4 W AH Z</c>, where the output symbol and the probability are optional, as in HTK and Julius.</summary>
    Htk,

    /// <summary><c>was W AH Z</c>, as in <c>lexicon.txt</c>, or with a probability after the word, as in <c>lexiconp.txt</c>.</summary>
    Kaldi,
}

/// <summary>Reads and writes lexicons.</summary>
internal static class LexiconFile
{
    private static readonly Regex HtkMark = new(@"^\S+\s+\[\S*\]\s|^\\['""]", RegexOptions.Compiled);
    private static readonly Regex HtkEscape = new(@"(?:\\[0-3][0-7]{2})+|\\(.)", RegexOptions.Compiled);

    public static Lexicon Read(string path, Job job, LexiconFormat format = LexiconFormat.Auto, Encoding? encoding = null)
    {
        if (StoreFile.Recognizes(path)) return StoreFile.Read<Lexicon>(path, "a lexicon", job);
        TextLine[] lines = [.. InputFile.ReadLines(path, encoding, job).Where(line => !IsComment(line.Text))];
        if (lines.Length == 0) throw new LmAdaptException("EmptyLexicon", "The lexicon is empty. Give one word and its phones a line.", path);
        if (format == LexiconFormat.Auto && lines.Any(line => line.Text.IndexOfAny(['[', '\\']) >= 0 && HtkMark.IsMatch(line.Text))) format = LexiconFormat.Htk;
        return new(Path.GetFileName(path), lines.Select(line => Parse(line, format, path)));
    }

    public static void Write(Lexicon lexicon, string path, LexiconFormat format, Job job) => AtomicFile.WriteText(path, job, writer =>
    {
        bool hasProbabilities = format is LexiconFormat.Htk or LexiconFormat.Kaldi && lexicon.Entries.Any(entry => entry.Probability.HasValue);
        // HTK's tools merge dictionaries, and need them sorted.
        foreach (string word in format == LexiconFormat.Htk ? lexicon.GetWords().OrderBy(word => word, StringComparer.Ordinal) : lexicon.GetWords())
        {
            int number = 0;
            foreach (Pronunciation entry in lexicon.GetPronunciations(word))
            {
                writer.Write(format switch
                {
                    LexiconFormat.Htk => $"{Escape(word)} [{VariantToken.Word(word)}]",
                    LexiconFormat.Kaldi => word,
                    _ => ++number == 1 ? word : FormattableString.Invariant($"{word}({number})"),
                });
                if (hasProbabilities) writer.Write(" " + (entry.Probability ?? 1).ToString("0.0#######", CultureInfo.InvariantCulture));
                writer.WriteLine(" " + entry.Phones);
            }
        }
    });

    private static bool IsComment(string line) =>
        string.IsNullOrWhiteSpace(line) || line.StartsWith(";;", StringComparison.Ordinal) || line.StartsWith("##", StringComparison.Ordinal);

    private static Pronunciation Parse(TextLine line, LexiconFormat format, string path)
    {
        string[] fields = Utterance.Split(line.Text);
        int first = format == LexiconFormat.Htk && fields.Length > 1 && fields[1][0] == '[' ? 2 : 1;
        int end = Array.IndexOf(fields, "#", 1) is > 0 and int comment ? comment : fields.Length;
        double? probability = first < end - 1 ? Probability(fields[first]) : null;
        // Kaldi's lexiconp_silprob.txt has three more numbers.
        while (first < end && probability.HasValue && (Probability(fields[first]).HasValue || (fields[first].Contains(".") && char.IsDigit(fields[first][0])))) first++;
        if (first >= end)
        {
            throw new LmAdaptException("InvalidLexicon", $"'{fields[0]}' has no phones. Write each line as a word and then its phones.", path, line.Number);
        }

        string word = format switch
        {
            LexiconFormat.Htk => Unescape(fields[0]),
            LexiconFormat.Kaldi => fields[0],
            _ => VariantToken.WithoutNumber(fields[0]),
        };
        return new(VocabularyBuilder.Compose(word), string.Join(" ", fields, first, end - first), probability);
    }

    // Some phone sets have digits as phones, so only 1 and numbers with a point or an exponent count.
    private static double? Probability(string field) =>
        (field == "1" || field.IndexOfAny(['.', '-']) >= 0) && double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value is >= 0 and <= 1 ? value : null;

    private static string Escape(string word) => (word[0] is '\'' or '"' ? "\\" : "") + word.Replace("\\", "\\\\");

    private static string Unescape(string word) => HtkEscape.Replace(
        word.Length > 2 && word[0] is '"' or '\'' && word[^1] == word[0] ? word.Substring(1, word.Length - 2) : word,
        match => match.Groups[1].Success
            ? match.Groups[1].Value
            : Utf8Text.Encoding.GetString([.. match.Value.Split('\\').Skip(1).Select(octal => Convert.ToByte(octal, 8))]));
}
