using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Moore and Lewis's score (2010): a sentence's cross-entropy under an in-domain model less that under a model of the pool.</summary>
internal static class CrossEntropyDifference
{
    public const int DefaultOrder = 2, DefaultSamples = 2;

    /// <summary>
    /// The difference in log10 a token for each sentence: the lower, the more like <paramref name="inDomain"/>. The pool's
    /// side is the mean over models of disjoint samples, each as large as the in-domain text and on its vocabulary.
    /// </summary>
    public static double[] Score(SentenceList pool, SentenceList inDomain, Job job, int order = DefaultOrder, int seed = 0, int samples = DefaultSamples)
    {
        BackoffModel model = Estimator.Estimate(inDomain, new() { Order = order }, job.Quiet());
        double[] scores = TextScorer.Sentences(model, pool, job), general = new double[pool.Count];
        var judges = new int[pool.Count];
        ReadOnlySpan<int> left = Ranking.Shuffled(pool.Count, new(seed));
        long words = Math.Min(inDomain.WordCount, Math.Max(1, pool.WordCount / samples));
        for (int k = 0; k < samples && !left.IsEmpty; k++)
        {
            ReadOnlySpan<int> sample = Ranking.Head(pool, left, words);
            left = left.Slice(sample.Length);
            BackoffModel rival = Estimator.Estimate(Ranking.View(pool, sample).WithWeights(null), new() { Order = order, Vocabulary = model.Vocabulary }, job.Quiet());
            double[] totals = TextScorer.Sentences(rival, pool, job);
            // A model has memorised its own sample, so it judges those sentences only if it is the only one.
            foreach (int sentence in k == 0 && (samples == 1 || left.IsEmpty) ? default : sample) (totals[sentence], judges[sentence]) = (0, judges[sentence] - 1);
            for (int i = 0; i < totals.Length; i++) (general[i], judges[i]) = (general[i] + totals[i], judges[i] + 1);
        }

        for (int i = 0; i < scores.Length; i++) scores[i] = ((general[i] / judges[i]) - scores[i]) / pool.Tokens(i).Length;
        return scores;
    }
}
