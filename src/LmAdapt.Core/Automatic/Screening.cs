using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Tells what kind of text a talk is, before any work is spent on it.</summary>
internal static class Screening
{
    private const int LeastWords = 20, LeastFirstPassWords = 200;

    /// <summary>Why the model cannot be adapted to the talk, or null.</summary>
    public static string? Objection(Talk talk, BackoffModel model, Job job)
    {
        if (talk.WordCount < LeastWords)
        {
            return FormattableString.Invariant($"The text has {talk.WordCount} words, too few to adapt to: give at least {LeastWords}, or add them with Add-LanguageModelWord.");
        }

        // The commonest words, which make up half of what the model says, fill a fifth even of slides; in another language they are rare accidents.
        double[] marginal = model.Marginal(job), descending = [.. marginal.Skip(Vocabulary.FirstWord).OrderByDescending(share => share)];
        double left = descending.Sum() / 2, least = descending.FirstOrDefault(share => (left -= share) <= 0);
        double unknown = Share(talk, model, word => word == Vocabulary.Unknown, job), common = Share(talk, model, word => word != Vocabulary.Unknown && marginal[word] >= least, job);
        return unknown > 0.8 || (unknown > 0.3 && common < 0.12)
            ? FormattableString.Invariant($"The text seems to be in another language: the model lacks {unknown * 100:0}% of its words. Give text in the model's language.")
            : null;
    }

    /// <summary>A recogniser can write only its model's words, while people soon use one that the model lacks.</summary>
    public static bool IsOwnFirstPass(Talk talk, BackoffModel model, Job job) =>
        talk.WordCount >= LeastFirstPassWords && Share(talk, model, word => word == Vocabulary.Unknown, job) == 0;

    private static double Share(Talk talk, BackoffModel model, Func<int, bool> test, Job job)
    {
        int[] map = talk.Vocabulary.MapTo(model.Vocabulary);
        return talk.Sentences.WithWeights(null).CountWords(job).Where((_, word) => word >= Vocabulary.FirstWord && test(map[word])).Sum() / talk.WordCount;
    }
}
