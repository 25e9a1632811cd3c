using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A model with the word shares of the text behind it.</summary>
internal sealed record Source(BackoffModel Model, Unigram Unigram)
{
    // Above this, the longest n-grams that are seen once are half of a model, and add little to a mixture.
    private const int MostWordsUncut = 1_000_000;

    /// <summary>A model of the text's own words. It is closed: only the background predicts <c>&lt;unk&gt;</c>.</summary>
    /// <param name="isLean">Whether a large text's model may leave out rare trigrams.</param>
    public static Source Of(SentenceList text, Unigram unigram, int order, bool isLean, Job job)
    {
        bool isCut = isLean && order == 3 && text.WordCount > MostWordsUncut;
        var options = new EstimationOptions
        {
            Order = order,
            Vocabulary = text.Vocabulary.Where(word => unigram.Shares[word] > 0).WithClosure(true),
            MinCount = isCut ? [1, 1, 2] : [1],
        };
        return new(Estimator.Estimate(text, options, job), unigram);
    }
}
