namespace LmAdapt.Text;

/// <summary>Notices text whose words a model lacks only because of their case or punctuation.</summary>
internal static class SpellingCheck
{
    private const int MostSentences = 5000;
    private const double LeastShare = 0.02;

    /// <summary>Warns with the share of the words that normalising would recover. Long text is sampled evenly.</summary>
    public static void Warn(SentenceList text, Vocabulary model, Job job)
    {
        var counts = new Dictionary<int, int>();
        for (int sentence = 0; sentence < text.Count; sentence += (text.Count / MostSentences) + 1)
        {
            foreach (int word in text.Words(sentence)) counts[word] = counts.GetValueOrDefault(word) + 1;
        }

        int[] map = text.Vocabulary.MapTo(model);
        double total = 0, unknown = 0;
        foreach ((int word, int count) in counts)
        {
            total += count;
            if (word != Vocabulary.Unknown && map[word] == Vocabulary.Unknown) unknown += count;
        }

        if (unknown <= total * LeastShare) return;
        double lowered = Share(word => Normalizer.Words(word, TextOptions.Default).Split(' ').All(part => part.Length == 0 || model.Contains(part)));
        double raised = Share(word => model.Contains(word.ToUpperInvariant()));
        if (Math.Max(lowered, raised) < LeastShare) return;
        FormattableString cure = lowered >= raised
            ? (FormattableString)$"Import-TextCorpus -Normalize would recover {100 * lowered:0.#}% of all words, which differ only in case or punctuation."
            : $"The model is in upper case: writing the text so would recover {100 * raised:0.#}% of all words.";
        job.Warn(FormattableString.Invariant($"The model lacks {100 * unknown / total:0.#}% of the text's words. ") + FormattableString.Invariant(cure));

        double Share(Func<string, bool> isRecovered) => counts
            .Where(pair => pair.Key != Vocabulary.Unknown && map[pair.Key] == Vocabulary.Unknown && isRecovered(text.Vocabulary[pair.Key]))
            .Sum(pair => pair.Value) / total;
    }
}
