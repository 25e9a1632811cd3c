using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Evaluation;

/// <summary>
/// Notices a text that a model was built from or adapted to, by its scores alone, so a file tells as well as an object.
/// In such a text nearly every trigram's first word makes the last one likelier. In a new text fewer than half do, because a
/// trigram that the model never saw backs off. bench/SeenText.ps1 measures both kinds.
/// </summary>
internal static class SeenText
{
    private const int Length = 3, FewestTrigrams = 30, MostTrigrams = 4000;
    private const double SeenShare = 0.8;

    // Above the rounding of any file format.
    private const double LeastGain = 0.01;

    public static void Warn(LanguageModel model, SentenceList text, Job job)
    {
        if (model.Order < Length) return;
        List<(int First, int Second, int Last)> trigrams = Sample(text, text.Vocabulary.MatchTo(model.Vocabulary));
        if (trigrams.Count < FewestTrigrams) return;
        double share = (double)trigrams.Count(trigram => Gain(model, trigram) > LeastGain) / trigrams.Count;
        job.Detail($"{model.Name}: The model expects {100 * share:0}% of the text's trigrams.");
        if (share < SeenShare) return;
        job.Warn($"{model.Name}: The model seems to have seen this text, since it expects nearly all of its trigrams. "
            + "The perplexity is then far lower than on new text. Measure on text that the model was not built from or adapted to.");
    }

    private static double Gain(LanguageModel model, (int First, int Second, int Last) trigram) =>
        model.Log10Probability([trigram.First, trigram.Second], trigram.Last) - model.Log10Probability([trigram.Second], trigram.Last);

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
