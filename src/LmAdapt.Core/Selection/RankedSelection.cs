using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Scores each sentence of a pool on its own merit, and keeps the best.</summary>
public static class RankedSelection
{
    /// <param name="heldOut">Text to choose the amount by, or null.</param>
    public static SelectedCorpus Select(Corpus pool, Corpus inDomain, Corpus? heldOut, RankingOptions options, Job job)
    {
        OptionRange.Require(options.Order, 1, 10, nameof(options.Order));
        OptionRange.Require(options.Fraction, double.Epsilon, 1, nameof(options.Fraction));
        SentenceList text = pool.Read(job);
        SentenceList domain = inDomain.Read(job);
        var candidates = new TextCandidates(text, SelectionUnit.Sentence);
        candidates.RequireSharedWords(domain, job);
        double[] scores = Score(text, domain, options, job);
        int sign = options.Method is RankingMethod.Bleu or RankingMethod.Lpu ? -1 : 1;
        int[] order = Ranking.Ascending(sign > 0 ? scores : Array.ConvertAll(scores, score => -score));
        (Choice choice, SelectionPoint[] curve) = options.Threshold is { } threshold
            ? (new([.. order.TakeWhile(sentence => sign * scores[sentence] <= sign * threshold)], scores), [])
            : AmountSearch.ByFraction(candidates, domain, heldOut, options.Fraction, fraction => new(candidates.Head(order, Ranking.WordsOf(text, fraction)), scores), job);
        if (choice.Taken.Length > 0) return SelectedCorpus.Of(pool, options.Method.ToString(), candidates.View(choice.Taken, scores), curve, job);
        throw new LmAdaptException("EmptySelection", FormattableString.Invariant(
            $"Nothing was selected: the best score is {scores[order[0]]:G4}. {(sign > 0 ? "Raise" : "Lower")} -Threshold, or give -Fraction."));
    }

    private static double[] Score(SentenceList pool, SentenceList inDomain, RankingOptions options, Job job)
    {
        var random = new SeededRandom(options.Seed);
        return options.Method switch
        {
            RankingMethod.CrossEntropyDifference => CrossEntropyDifference.Score(pool, inDomain, job, options.Order ?? CrossEntropyDifference.DefaultOrder, options.Seed),
            RankingMethod.Perplexity => Perplexities(pool, Estimator.Estimate(inDomain, new() { Order = options.Order ?? 3 }, job.Quiet()), job),
            RankingMethod.Bleu => SentenceBleu.Score(pool, inDomain, options.Order ?? 4, job),
            RankingMethod.Lpu => PositiveUnlabeledSvm.Score(pool, inDomain, random, job),
            _ => [.. Enumerable.Range(0, pool.Count).Select(_ => random.NextDouble())],
        };
    }

    private static double[] Perplexities(SentenceList pool, LanguageModel model, Job job) =>
        [.. TextScorer.Sentences(model, pool, job).Select((total, sentence) => Log10.Power(-total / pool.Tokens(sentence).Length))];
}
