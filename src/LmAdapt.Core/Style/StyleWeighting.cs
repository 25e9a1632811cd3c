using LmAdapt.Adaptation;
using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>Weights the sentences of a background by their likeness to a target's style (Van Uytsel, Wambacq and Van Compernolle).</summary>
public static class StyleWeighting
{
    private static readonly double[] Priors = [0.03, 0.1, 0.3, 0.5, 0.7, 0.9];

    /// <summary>The background's words, without any tags, with new weights in place of any that it had.</summary>
    public static StyleWeightedCorpus Weigh(Corpus background, Corpus target, StyleOptions options, Job job)
    {
        Check(options);
        (TaggedText own, TaggedText other) = StyleModels.Tag(background, target, options, job);
        SentenceList text = own.Words;
        double[] ratios = StyleModels.Log10Ratios(own, other, options, job);
        var evidence = new StyleEvidence(text, ratios, options.Formula);
        double prior = options.TuneOn is { } heldOut ? TunePrior(evidence, text, other.Words, heldOut, job)
            : options.EstimatePrior ? evidence.EstimatePrior(options.Prior, job) : options.Prior;
        double[] scores = [.. ratios.Select((ratio, i) => ratio / text.Tokens(i).Length)];
        return new(background.Name, text.WithWeights(evidence.Weights(prior), scores), options.Formula, prior);
    }

    private static void Check(StyleOptions options)
    {
        OptionRange.Require(options.FrequentWords, 0, int.MaxValue, nameof(options.FrequentWords));
        OptionRange.Require(options.ClassCount, 1, ClassOptions.MostClasses, nameof(options.ClassCount));
        OptionRange.Require(options.Order, 1, NGramTrie.MaxOrder, nameof(options.Order));
        if (options.Prior is not (> 0 and < 1)) throw new LmAdaptException("InvalidPrior", "The prior is a probability. Give a number above 0 and below 1.");
        bool hasPrior = options.Formula is not (StyleFormula.DocumentRatio or StyleFormula.SentenceRatio or StyleFormula.SentenceCapped);
        if (options.TuneOn is not null && (options.EstimatePrior || !hasPrior))
        {
            throw new LmAdaptException(
                "ConflictingOptions",
                "-TuneOn chooses the prior. Leave it out with -EstimatePrior, and with SentenceCapped and the two ratios, which have none.");
        }
    }

    // The prior under which the weighted background's trigram, mixed with the target's, best predicts the held-out text.
    private static double TunePrior(StyleEvidence evidence, SentenceList text, SentenceList target, Corpus heldOut, Job job)
    {
        SentenceList words = TaggedText.Find(heldOut, TagSet.Specific, job)?.Words ?? heldOut.Read(job);
        BackoffModel own = Estimator.Estimate(target, EstimationOptions.Default, job.Quiet());
        return Priors.OrderBy(prior =>
        {
            BackoffModel weighted = Estimator.Estimate(text.WithWeights(evidence.Weights(prior)), EstimationOptions.Default, job.Quiet());
            MixtureModel mixture = Interpolation.Tune([own, weighted], new Corpus(heldOut.Name, words), false, job.Quiet());
            double perplexity = Perplexity.Measure(mixture, words, null, job.Quiet()).Perplexity;
            job.Detail($"A prior of {prior} gives a perplexity of {perplexity:F2}.");
            return perplexity;
        }).First();
    }
}
