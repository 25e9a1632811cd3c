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
        using NativeArray<double> scores = Score(text, domain, options, job);
        int sign = options.Method is RankingMethod.Bleu or RankingMethod.Lpu ? -1 : 1;
        using var order = PoolOrder.Ascending(scores, sign, job);
        (Choice choice, SelectionPoint[] curve) = options.Threshold is { } threshold
            ? (Choice.Of([.. order.Items.TakeWhile(sentence => sign * scores[sentence] <= sign * threshold)], scores), [])
            : AmountSearch.ByFraction(candidates, domain, heldOut, options.Fraction, Take, job);
        if (choice.Taken.Length > 0)
        {
            return SelectedCorpus.Of(pool, options.Method.ToString(), candidates.View(choice.Taken, choice.Scores), curve, job);
        }

        throw new LmAdaptException("EmptySelection", FormattableString.Invariant(
            $"Nothing was selected: the best score is {scores[order[0]]:G4}. {(sign > 0 ? "Raise" : "Lower")} -Threshold, or give -Fraction."));

        Choice Take(double fraction) => Choice.Of(candidates.Head(order.Items, Ranking.WordsOf(text, fraction)), scores);
    }

    private static NativeArray<double> Score(SentenceList pool, SentenceList inDomain, RankingOptions options, Job job)
    {
        var random = new SeededRandom(options.Seed);
        return options.Method switch
        {
            RankingMethod.CrossEntropyDifference => CrossEntropyDifference.Score(pool, inDomain, job, options.Order ?? CrossEntropyDifference.DefaultOrder, options.Seed),
            RankingMethod.Perplexity => Perplexities(pool, Estimator.Estimate(inDomain, new() { Order = options.Order ?? 3 }, job.Quiet()), job),
            RankingMethod.Bleu => SentenceBleu.Score(pool, inDomain, options.Order ?? 4, job),
            RankingMethod.Lpu => PositiveUnlabeledSvm.Score(pool, inDomain, random, job),
            _ => RandomScores(pool.Count, random, job),
        };
    }

    private static NativeArray<double> Perplexities(SentenceList pool, LanguageModel model, Job job)
    {
        NativeArray<double> scores = TextScorer.MeanOfSentences(model, pool, job);
        for (int sentence = 0; sentence < pool.Count; sentence++) scores[sentence] = Log10.Power(-scores[sentence]);
        return scores;
    }

    private static NativeArray<double> RandomScores(int count, SeededRandom random, Job job)
    {
        NativeArray<double> scores = job.Allocate<double>(count);
        for (int sentence = 0; sentence < count; sentence++) scores[sentence] = random.NextDouble();
        return scores;
    }
}
