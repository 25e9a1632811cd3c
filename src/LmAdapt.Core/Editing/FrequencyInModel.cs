using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How often a general model says a term, in the likeliest of its spellings.</summary>
internal sealed class FrequencyInModel
{
    /// <summary>A word that the model lacks is this much rarer, in log10, than its rarest, and a name as much again.</summary>
    private const double BelowRarest = 0.5;

    private const double Least = -8;

    private readonly BackoffModel model;
    private readonly TermSpeller speller;

    // The unigram section of a smoothed model is not how often it says a word.
    private readonly double[] shares;
    private readonly double ofUnknown;

    public FrequencyInModel(LanguageModel general, Job job)
    {
        model = BackoffModel.Prepare(general, job);
        speller = new(model.Vocabulary);
        shares = model.Marginal(job);
        double rarest = shares.Skip(Vocabulary.FirstWord).Where(share => share > 0).DefaultIfEmpty(1).Min();
        ofUnknown = Math.Clamp(Log10.Of(rarest) - BelowRarest, Least, -6);
    }

    /// <inheritdoc cref="GeneralFrequency"/>
    public double Of(string term, bool isName)
    {
        double frequency = speller.Forms(new(term)).Select(Of).DefaultIfEmpty(0).Max();

        // A small model lacks ordinary words too.
        return isName && frequency <= ofUnknown ? frequency - BelowRarest : frequency;
    }

    private double Of(string[] words)
    {
        int[] ids = Array.ConvertAll(words, model.Vocabulary.IdOf);
        double sum = 0;
        for (int i = 0; i < ids.Length; i++)
        {
            if (ids[i] == Vocabulary.Unknown) sum += ofUnknown;
            else sum += Math.Max(ofUnknown, i == 0 ? Log10.Of(shares[ids[0]]) : model.Log10Probability(ids.AsSpan(0, i), ids[i]));
        }

        return sum;
    }
}
