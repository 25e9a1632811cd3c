using LmAdapt.Models;
using LmAdapt.Text;
using static System.FormattableString;

namespace LmAdapt.Adaptation;

/// <param name="Reason">Why the target was chosen; null if the user chose it.</param>
internal sealed record TargetChoice(AdaptationTarget Target, string? Reason);

/// <summary>Tells what kind of text a talk is, before any work is spent on it.</summary>
internal static class Screening
{
    private const int LeastWords = 20;
    private const int LeastFirstPassWords = 200;

    // A first pass may have one unknown word for each LeastFirstPassWords, up to a few, and then one more for each of these.
    private const int FewUnknownWords = 3;
    private const int WordsPerFurtherUnknown = 2000;

    // A text is in another language if nearly all its words are unknown, or if many are and the model's commonest words are rare in it.
    // Those fill a fifth even of slides.
    private const double NearlyAllUnknown = 0.8;
    private const double ManyUnknown = 0.3;
    private const double LeastCommon = 0.12;

    public static bool IsTooShort(Talk talk) => talk.WordCount < LeastWords;

    /// <summary>Why the model cannot be adapted to the talk, or null.</summary>
    public static string? Objection(Talk talk, BackoffModel model, Job job)
    {
        if (!IsTooShort(talk)) return LanguageObjection(talk.Sentences.WithWeights(null), model, job);
        return Invariant($"The text has {talk.WordCount} words, too few to adapt to: give at least {LeastWords}, or give them as -Term.");
    }

    /// <summary>What to say of a text in another language, or null. A few words are too few to tell.</summary>
    public static string? LanguageObjection(SentenceList text, BackoffModel model, Job job)
    {
        if (text.WordCount < LeastWords) return null;
        double[] marginal = model.Marginal(job);
        double leastCommonShare = MedianShare(marginal);
        double unknown = Share(text, model, word => word == Vocabulary.Unknown, job);
        double common = Share(text, model, word => word != Vocabulary.Unknown && marginal[word] >= leastCommonShare, job);
        bool isForeign = unknown > NearlyAllUnknown || (unknown > ManyUnknown && common < LeastCommon);
        if (!isForeign) return null;
        return Invariant($"The text seems to be in another language: the model lacks {unknown * 100:0}% of its words. ")
            + "Give text in the model's language, or a list of names as -Term.";
    }

    /// <summary>
    /// A recogniser writes few words but its model's, while people soon use many that the model lacks. Each word counts once, and
    /// marks for noise not at all, so that a few tokens cannot change the choice.
    /// </summary>
    public static TargetChoice ChooseTarget(Talk talk, BackoffModel model)
    {
        if (talk.WordCount < LeastFirstPassWords) return new(AdaptationTarget.NewSpeech, "the text is too short to tell if it is a first pass");
        int[] map = talk.Vocabulary.MatchTo(model.Vocabulary);
        int unknown = Enumerable.Range(Vocabulary.FirstWord, map.Length - Vocabulary.FirstWord)
            .Count(word => map[word] == Vocabulary.Unknown && !IsNoiseMark(talk.Vocabulary[word]));
        long allowed = Math.Min(talk.WordCount / LeastFirstPassWords, FewUnknownWords + (talk.WordCount / WordsPerFurtherUnknown));
        return unknown <= allowed
            ? new(AdaptationTarget.SameSpeech, Invariant($"the model lacks only {unknown} of the text's words, like its own first pass"))
            : new(AdaptationTarget.NewSpeech, Invariant($"the model lacks {unknown} of the text's words; for a second pass, set -Target"));
    }

    // Recognisers write [noise], <sil>, ++breath++, %hesitation, !SIL and the like, and end a broken word with a hyphen.
    private static bool IsNoiseMark(string word) => !char.IsLetterOrDigit(word, 0) || word[^1] is '-' or ']' or '>' or ')';

    /// <summary>The words with this share or more make up half of what the model says.</summary>
    private static double MedianShare(double[] marginal)
    {
        double[] descending = [.. marginal.Skip(Vocabulary.FirstWord).OrderByDescending(share => share)];
        double left = descending.Sum() / 2;
        foreach (double share in descending)
        {
            left -= share;
            if (left <= 0) return share;
        }

        return 0;
    }

    /// <summary>The share of the text's running words whose id in the model passes the test.</summary>
    private static double Share(SentenceList text, BackoffModel model, Func<int, bool> test, Job job)
    {
        int[] map = text.Vocabulary.MatchTo(model.Vocabulary);
        return text.CountWords(job).Where((_, word) => word >= Vocabulary.FirstWord && test(map[word])).Sum() / text.WordCount;
    }
}
