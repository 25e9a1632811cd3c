using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>How much each sentence or document resembles the target, and the weights that follow. All is done in logarithms, since κ leaves the range of a double.</summary>
internal sealed class StyleEvidence
{
    /// <summary>No formula gives less: a weight of 0 would drop the sentence and its words, and counting holds weights in single precision.</summary>
    public const double LeastWeight = 1e-30;

    private const double LeastPrior = 1e-6;

    // Kneser-Ney takes a weight as the chance that the sentence is there at all, so low weights throw evidence away.
    // Sentences from this rank up count in full. bench/StyleDefault.ps1 searches for it.
    private const double CappedFrom = 0.9;

    private readonly StyleFormula formula;
    private readonly Unit[] units;

    /// <param name="log10Ratios">log10 κ of each sentence.</param>
    public StyleEvidence(SentenceList text, double[] log10Ratios, StyleFormula formula)
    {
        this.formula = formula;
        bool bySentence = formula is StyleFormula.SentenceRatio or StyleFormula.SentencePosterior or StyleFormula.SentencePerWord
            or StyleFormula.SentenceWordRoot or StyleFormula.SentenceCapped;
        units = bySentence
            ? [.. log10Ratios.Select((ratio, i) => new Unit(ratio, text.Tokens(i).Length, 1))]
            : [.. text.Documents.Select(document => new Unit(
                document.Sentences.Sum(i => log10Ratios[i]), document.Sentences.Sum(i => (long)text.Tokens(i).Length), document.End - document.First))];
    }

    /// <summary>The fixed point of "the prior is the mean posterior", which is the most likely share of target-style units.</summary>
    public double EstimatePrior(double prior, Job job)
    {
        for (int step = 0; step < 1000; step++)
        {
            job.Progress("Estimating the prior");
            double odds = Log10Odds(prior), last = prior;
            prior = Math.Clamp(units.Average(unit => Log10.Power(Log10Posterior(unit.Log10Ratio, odds))), LeastPrior, 1 - LeastPrior);
            if (Math.Abs(prior - last) < 1e-7 * last) break;
        }

        return prior;
    }

    /// <summary>The weight of each sentence.</summary>
    public double[] Weights(double prior)
    {
        double odds = Log10Odds(prior);
        double[] logs = [.. units.Select(unit => Log10Weight(unit, odds))];
        double shift = 0;
        double scale = 1;
        if (formula is StyleFormula.DocumentRatio or StyleFormula.SentenceRatio)
        {
            shift = logs.Max();
            scale = units.Sum(unit => unit.Sentences) / units.Select((unit, i) => unit.Sentences * Log10.Power(logs[i] - shift)).Sum();
        }
        else if (formula == StyleFormula.SentenceCapped)
        {
            shift = logs.OrderBy(log => log).ElementAt((int)(CappedFrom * (logs.Length - 1)));
        }

        double[] weights = [.. logs.Select(log => Math.Max(LeastWeight, scale * Math.Min(1, Log10.Power(log - shift))))];
        return [.. units.SelectMany((unit, i) => Enumerable.Repeat(weights[i], unit.Sentences))];
    }

    private static double Log10Odds(double prior) => Log10.Of(1 - prior) - Log10.Of(prior);

    // log10 of 1 / (Q/κ + 1), with the larger of the two terms taken out of the sum.
    private static double Log10Posterior(double log10Ratio, double log10Odds)
    {
        double against = log10Odds - log10Ratio;
        return -Math.Max(0, against) - Log10.Of(1 + Log10.Power(-Math.Abs(against)));
    }

    private double Log10Weight(Unit unit, double odds) => formula switch
    {
        StyleFormula.DocumentRatio or StyleFormula.SentenceRatio or StyleFormula.SentenceCapped => unit.Log10Ratio / unit.Tokens,
        StyleFormula.DocumentPosterior or StyleFormula.SentencePosterior => Log10Posterior(unit.Log10Ratio, odds),
        StyleFormula.DocumentPerSentence => Log10Posterior(unit.Log10Ratio / unit.Sentences, odds),
        StyleFormula.DocumentPerWord or StyleFormula.SentencePerWord => Log10Posterior(unit.Log10Ratio / unit.Tokens, odds),
        StyleFormula.DocumentSentenceRoot => Log10Posterior(unit.Log10Ratio, odds) / unit.Sentences,
        _ => Log10Posterior(unit.Log10Ratio, odds) / unit.Tokens,
    };

    private readonly record struct Unit(double Log10Ratio, long Tokens, int Sentences);
}
