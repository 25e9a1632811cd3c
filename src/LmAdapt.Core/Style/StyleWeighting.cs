using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>Weights the sentences of a background by their likeness to a target's style (Van Uytsel, Wambacq and Van Compernolle).</summary>
internal static class StyleWeighting
{
    /// <summary>The background's words, without any tags, with new weights in place of any that it had.</summary>
    public static StyleWeightedCorpus Weigh(Corpus background, Corpus target, StyleOptions options, Job job)
    {
        if (options.Prior is not (> 0 and < 1)) throw new LmAdaptException("InvalidPrior", "The prior is a probability. Give a number above 0 and below 1.");
        (TaggedText own, TaggedText other) = StyleModels.Tag(background, target, options, job);
        SentenceList text = own.Words;
        double[] ratios = StyleModels.Log10Ratios(own, other, options, job);
        var evidence = new StyleEvidence(text, ratios, options.Formula);
        double prior = options.EstimatePrior ? evidence.EstimatePrior(options.Prior, job) : options.Prior;
        double[] scores = [.. ratios.Select((ratio, i) => ratio / text.Tokens(i).Length)];
        return new(background.Name, text.WithWeights(evidence.Weights(prior), scores), options.Formula, prior);
    }
}
