using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A model with the word shares of the text behind it.</summary>
internal sealed record Source(BackoffModel Model, Unigram Unigram)
{
    /// <summary>
    /// A model of the text's words that are in <paramref name="allowed"/>. It is closed: only the background predicts <c>&lt;unk&gt;</c>.
    /// </summary>
    public static Source Of(SentenceList text, Vocabulary allowed, int order, Job job)
    {
        var unigram = Unigram.Of(text, job);
        int[] map = text.Vocabulary.MapTo(allowed);
        Vocabulary words = text.Vocabulary.Where(word => unigram.Shares[word] > 0 && map[word] != Vocabulary.Unknown);
        var options = new EstimationOptions { Order = order, Vocabulary = words.WithClosure(true) };
        return new(Estimator.Estimate(text, options, job), unigram);
    }

    /// <summary>The same without the words outside <paramref name="allowed"/>. It must be rescaled before use.</summary>
    public Source Within(Vocabulary allowed, Job job)
    {
        int[] map = Model.Vocabulary.MapTo(allowed);
        Vocabulary kept = Model.Vocabulary.Where(word => map[word] != Vocabulary.Unknown);
        return this with { Model = WordEditing.Drop(Model, kept, job) };
    }
}
