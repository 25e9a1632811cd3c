using System.Globalization;

namespace LmAdapt.Speech;

/// <summary>Writes a lexicon's lines as one toolkit reads them.</summary>
internal sealed class LexiconWriter(Lexicon lexicon, LexiconFormat format, string path, Job job)
{
    /// <summary>Kaldi refuses a probability of 0.</summary>
    private const double LeastProbability = 1e-8;

    public void Write(TextWriter writer)
    {
        bool withProbabilities = HasProbabilities();

        // HTK's tools merge dictionaries, and need them sorted.
        IEnumerable<string> words = lexicon.GetWords();
        if (format == LexiconFormat.Htk) words = words.OrderBy(word => word, StringComparer.Ordinal);
        foreach (string word in words)
        {
            IReadOnlyList<Pronunciation> variants = lexicon.GetPronunciations(word);
            for (int i = 0; i < variants.Count; i++)
            {
                double? probability = withProbabilities ? Math.Max(LeastProbability, variants[i].Probability ?? 1) : null;
                writer.WriteLine($"{BeforePhones(word, i + 1, probability)} {variants[i].Phones}");
            }
        }
    }

    private static string Decimal(double value) => value.ToString("0.0#######", CultureInfo.InvariantCulture);

    private static string Output(string word) => word is "<s>" or "</s>" || word.Contains("]") ? "[]" : $"[{VariantToken.Word(word)}]";

    // HTK takes a leading apostrophe for a quote. Of its two cures, Julius knows double quotes and not the backslash.
    private static string ForHtk(string word)
    {
        string escaped = word.Replace("\\", "\\\\");
        if (word[0] == '\'' && !word.Contains("\"")) return $"\"{escaped}\"";
        return word[0] is '\'' or '"' ? "\\" + escaped : escaped;
    }

    private bool HasProbabilities()
    {
        // Kaldi's scripts go by the file's name.
        string name = Path.GetFileName(path);
        if (format == LexiconFormat.Kaldi && name is "lexicon.txt" or "lexiconp.txt") return name == "lexiconp.txt";
        if (format is LexiconFormat.Auto or LexiconFormat.Cmu || !lexicon.Entries.Any(entry => entry.Probability.HasValue)) return false;
        if (format == LexiconFormat.Htk)
        {
            job.Warn($"{path}: The file has probabilities, which Julius would read as phones. For Julius, give -Format Julius.");
        }

        return true;
    }

    private string BeforePhones(string word, int variant, double? probability)
    {
        string column = probability is { } value ? " " + Decimal(value) : "";
        return format switch
        {
            LexiconFormat.Htk => $"{ForHtk(word)} {Output(word)}{column}",
            LexiconFormat.Julius when probability < 1 => $"{word} @{Decimal(Math.Round(Log10.Of(probability.Value), 6))} {word} {Output(word)}",
            LexiconFormat.Julius => $"{word} {Output(word)}",
            LexiconFormat.Kaldi => word + column,
            _ => variant == 1 ? word : FormattableString.Invariant($"{word}({variant})"),
        };
    }
}
