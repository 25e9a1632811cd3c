using LmAdapt.Models;
using LmAdapt.Text;
using static System.FormattableString;

namespace LmAdapt.Adaptation;

/// <summary>Tells what kind of text a talk is, before any work is spent on it.</summary>
internal static class Screening
{
    private const int LeastWords = 20;
    private const int LeastFirstPassWords = 200;

    // A text is in another language if nearly all its words are unknown, or if many are and the model's commonest words are rare in it.
    // Those fill a fifth even of slides.
    private const double NearlyAllUnknown = 0.8;
    private const double ManyUnknown = 0.3;
    private const double LeastCommon = 0.12;

    /// <summary>Why the model cannot be adapted to the talk, or null.</summary>
    public static string? Objection(Talk talk, BackoffModel model, Job job)
    {
        if (talk.WordCount < LeastWords)
        {
            return Invariant($"The text has {talk.WordCount} words, too few to adapt to: give at least {LeastWords}, ")
                + "or add them with Add-LanguageModelWord.";
        }

        double[] marginal = model.Marginal(job);
        double leastCommonShare = MedianShare(marginal);
        double unknown = Share(talk, model, word => word == Vocabulary.Unknown, job);
        double common = Share(talk, model, word => word != Vocabulary.Unknown && marginal[word] >= leastCommonShare, job);
        bool isForeign = unknown > NearlyAllUnknown || (unknown > ManyUnknown && common < LeastCommon);
        if (!isForeign) return null;
        return Invariant($"The text seems to be in another language: the model lacks {unknown * 100:0}% of its words. ")
            + "Give text in the model's language.";
    }

    /// <summary>A recogniser can write only its model's words, while people soon use one that the model lacks.</summary>
    public static bool IsOwnFirstPass(Talk talk, BackoffModel model, Job job) =>
        talk.WordCount >= LeastFirstPassWords && Share(talk, model, word => word == Vocabulary.Unknown, job) == 0;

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

    /// <summary>The share of the talk's running words whose id in the model passes the test.</summary>
    private static double Share(Talk talk, BackoffModel model, Func<int, bool> test, Job job)
    {
        int[] map = talk.Vocabulary.MapTo(model.Vocabulary);
        double[] counts = talk.Sentences.WithWeights(null).CountWords(job);
        return counts.Where((_, word) => word >= Vocabulary.FirstWord && test(map[word])).Sum() / talk.WordCount;
    }
}
