using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Parses a lexicon's lines: a word, whatever its toolkit puts before the phones, and the phones.</summary>
internal static class LexiconReader
{
    /// <summary>So many lines that all have a number after the word have a column of numbers, even if phones are digits too.</summary>
    private const int LeastForColumn = 4;

    private static readonly Regex HtkEscape = new(@"(?:\\[0-3][0-7]{2})+|\\(.)");

    // HTK's [output] and Julius's {output}. A brace on its own is a phone of SAMPA.
    private const string Output = @"(?<output>\[[^\]]*\]|\{(?:[^\s{}](?:[^{}]*[^\s{}])?)?\})\s+(?=\S)";

    // Julius has "class @log10 word [output] :weight" before the phones.
    private static readonly Regex JuliusOrHtk = new(
        @"^(?<word>""[^""]+""|\S+)\s+"
        + @"(@(?<log10>-?[0-9]*\.[0-9]+|-[0-9]+|0)\s+(?:[^\s\[{]\S*\s+(?=[\[{])|\k<word>\s+)?)?"
        + $@"(?:{Output})?(?::[0-9.]+\s+)?");

    public static IEnumerable<Pronunciation> Read(IReadOnlyList<TextLine> lines, LexiconFormat format, string path, Job job)
    {
        bool isTabbed = lines.All(line => line.Text.Trim().Contains("\t"));
        Row[] rows = [.. lines.Select(line => Split(line, isTabbed, format, job))];
        if (Array.Find(rows, row => row.Word.Contains(" ")) is { } phrase)
        {
            string reading = $"A model's words have no spaces, so '{phrase.Word}' was joined by '_'.";
            Guess.Aloud(job, path, reading, "Write it as the model has it.", phrase.Line);
        }

        if (format == LexiconFormat.Auto && rows.Any(row => row.HasOutput || row.Word is ['\\', '\'' or '"', ..])) format = LexiconFormat.Htk;
        Func<string[], int> countWeights = WeightCounter(rows);
        List<Pronunciation> entries = [.. rows.Select(row => Entry(row, format, countWeights(row.Fields), path))];
        return entries.Any(entry => entry.Probability > 1) ? AsShares(entries) : entries;
    }

    private static Row Split(TextLine line, bool isTabbed, LexiconFormat format, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        string text = line.Text.Trim();
        bool mayHaveExtras = format is not (LexiconFormat.Cmu or LexiconFormat.Kaldi) && text.IndexOfAny(['[', '{', '@', '"']) >= 0;
        if (mayHaveExtras && JuliusOrHtk.Match(text) is { Success: true } match)
        {
            double? probability = match.Groups["log10"].Success ? Log10.Power(Math.Min(0, Number(match.Groups["log10"].Value) ?? 0)) : null;
            string[] rest = Fields(text.Substring(match.Length));
            return new(line.Number, match.Groups["word"].Value, rest, probability, match.Groups["output"].Success);
        }

        string word = isTabbed ? text.Substring(0, text.IndexOf('\t')).Trim() : Utterance.Split(text)[0];
        return new(line.Number, word, Fields(text.Substring(word.Length)), null, HasOutput: false);
    }

    private static string[] Fields(string text)
    {
        string[] fields = Utterance.Split(text);
        return Array.IndexOf(fields, "#") is >= 0 and int comment ? [.. fields.Take(comment)] : fields;
    }

    /// <summary>Counts the numbers before a line's phones. Digits that are phones show themselves by also following other phones.</summary>
    private static Func<string[], int> WeightCounter(Row[] rows)
    {
        var digitPhones = new HashSet<string>();
        foreach (string[] fields in rows.Select(row => row.Fields))
        {
            int first = Array.FindIndex(fields, field => Number(field) is null);
            digitPhones.UnionWith(fields.Skip(Math.Max(first, 0)).Where(field => field.All(char.IsDigit)));
        }

        // Kaldi's lexiconp_silprob.txt has three more numbers after the probability.
        bool hasColumn = rows.Length >= LeastForColumn && rows.All(row => row.Fields is [{ } first, _, ..] && Number(first) <= 1);
        return fields => fields.TakeWhile((field, i) => Number(field) >= 0 && ((hasColumn && i == 0) || !digitPhones.Contains(field))).Count();
    }

    private static Pronunciation Entry(Row row, LexiconFormat format, int weights, string path)
    {
        if (weights == row.Fields.Length)
        {
            throw new LmAdaptException("InvalidLexicon", $"'{row.Word}' has no phones. Write each line as a word and then its phones.", path, row.Line);
        }

        string word = format switch
        {
            LexiconFormat.Htk => Unescape(Unquote(row.Word)),
            LexiconFormat.Julius => Unquote(row.Word),
            LexiconFormat.Kaldi => row.Word,
            _ => VariantToken.WithoutNumber(row.Word),
        };
        string phones = string.Join(" ", row.Fields, weights, row.Fields.Length - weights);
        return new(VocabularyBuilder.Compose(word.Replace(' ', '_')), phones, weights > 0 ? Number(row.Fields[0]) : row.Probability);
    }

    /// <summary>Counts become each variant's share of its word.</summary>
    private static IEnumerable<Pronunciation> AsShares(List<Pronunciation> entries)
    {
        Dictionary<string, double?> totals = entries.GroupBy(entry => entry.Word)
            .ToDictionary(word => word.Key, word => word.Sum(entry => entry.Probability));
        return entries.Select(entry => entry with { Probability = totals[entry.Word] > 0 ? entry.Probability / totals[entry.Word] : null });
    }

    private static double? Number(string field) =>
        field[0] is (>= '0' and <= '9') or '.' or '-'
        && double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static string Unquote(string word) =>
        word.Length > 2 && word[0] is '"' or '\'' && word[^1] == word[0] ? word.Substring(1, word.Length - 2) : word;

    private static string Unescape(string word) => HtkEscape.Replace(word, match => match.Groups[1].Success
        ? match.Groups[1].Value
        : Utf8Text.Encoding.GetString([.. match.Value.Split('\\').Skip(1).Select(octal => Convert.ToByte(octal, 8))]));

    private sealed record Row(long Line, string Word, string[] Fields, double? Probability, bool HasOutput);
}
