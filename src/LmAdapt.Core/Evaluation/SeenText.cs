using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Evaluation;

/// <summary>
/// Notices a text that a model was built from or adapted to, from the model alone, so that a file tells as well as an object.
/// The model then stores nearly all of the text's trigrams. A model of few words stores those of any text, so it must also
/// expect most of them: their first word must make their last one likelier. bench/SeenText.ps1 measures both shares.
/// </summary>
internal static class SeenText
{
    private const int Length = 3, FewestTrigrams = 30, MostTrigrams = 4000;
    private const double LeastStored = 0.94, LeastExpected = 0.6;

    // For a model that cannot say what it stores.
    private const double LeastExpectedAlone = 0.85;

    // Above the rounding of any file format.
    private const double LeastGain = 0.01;

    public static void Warn(LanguageModel model, SentenceList text, Job job)
    {
        if (model.Order < Length) return;
        List<(int First, int Second, int Last)> trigrams = Sample(text, text.Vocabulary.MatchTo(model.Vocabulary));
        if (trigrams.Count < FewestTrigrams) return;
        double expected = (double)trigrams.Count(trigram => Gain(model, trigram) > LeastGain) / trigrams.Count;
        double stored = StoredShare(model, trigrams);
        job.Detail($"{model.Name}: The model is known to store {100 * stored:0}% of the text's trigrams, and expects {100 * expected:0}%.");
        bool isSeen = model.StoredNGrams.Any()
            ? stored >= LeastStored && expected >= LeastExpected
            : expected >= LeastExpectedAlone;
        if (!isSeen) return;
        job.Warn($"{model.Name}: The model seems to have seen this text, since it knows nearly all of its trigrams. "
            + "The perplexity is then lower than on new text. Measure on text that the model was not built from or adapted to.");
    }

    private static double StoredShare(LanguageModel model, List<(int First, int Second, int Last)> trigrams)
    {
        var stored = new HashSet<(int, int, int)>();
        foreach (NGramTrie trie in model.StoredNGrams)
        {
            int[] map = model.Vocabulary.MapTo(trie.Vocabulary);
            stored.UnionWith(
                trigrams.Where(words => trie.Find([map[words.First], map[words.Second], map[words.Last]]) != NGramTrie.None));
        }

        return (double)stored.Count / trigrams.Count;
    }

    private static double Gain(LanguageModel model, (int First, int Second, int Last) trigram) =>
        model.Log10Probability([trigram.First, trigram.Second], trigram.Last)
        - model.Log10Probability([trigram.Second], trigram.Last);

    // Distinct trigrams, as the model's ids, of sentences that are spread evenly over the text.
    private static List<(int First, int Second, int Last)> Sample(SentenceList text, int[] map)
    {
        var trigrams = new HashSet<(int, int, int)>();
        long step = (text.TokenCount / MostTrigrams) + 1;
        for (long sentence = 0; sentence < text.Count && trigrams.Count < 2 * MostTrigrams; sentence += step)
        {
            ReadOnlySpan<int> tokens = text.Tokens((int)sentence);
            for (int last = 1; last < Math.Min(tokens.Length, MostTrigrams); last++)
            {
                trigrams.Add((last == 1 ? Vocabulary.Start : map[tokens[last - 2]], map[tokens[last - 1]], map[tokens[last]]));
            }
        }

        return [.. trigrams];
    }
}
