using System.Runtime.CompilerServices;
using LmAdapt.Estimation;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>
/// Greedy passes over a pool (Sethy et al., section III). A candidate's score is the fall in divergence for each of its
/// tokens, times the tokens counted so far, which keeps scores on one scale while the selection grows.
/// </summary>
internal sealed class RelativeEntropySearch
{
    private const int MostTakings = 2, Probes = 2000;

    // A candidate whose rough score is further below the margin than this is refused without a closer look.
    private const double RoughError = 0.03;

    private readonly Candidates pool;
    private readonly RelativeEntropyOptions options;
    private readonly Job job;
    private readonly TargetModel target, unigram;
    private readonly int[] map;
    private readonly double startWords;
    private readonly NativeArray<double>? ranks;

    /// <param name="ranks">Each candidate's cross-entropy difference, where the options call for it.</param>
    public RelativeEntropySearch(
        Candidates pool, SentenceList inDomain, NativeArray<double>? ranks, RelativeEntropyOptions options, Job job)
    {
        (this.pool, this.ranks, this.options, this.job) = (pool, ranks, options, job);
        Vocabulary vocabulary = VocabularySelection.Select(inDomain, new() { Closed = options.Literal }, job);
        target = Target(inDomain, options.Order, vocabulary, job);
        unigram = options.Order == 1 ? target : Target(inDomain, 1, vocabulary, job);
        (map, startWords) = (pool.Vocabulary.MapTo(vocabulary), inDomain.WordCount);
    }

    public static TargetModel Target(SentenceList inDomain, int order, Vocabulary vocabulary, Job job) =>
        new(Estimator.Estimate(inDomain, new() { Order = order, Vocabulary = vocabulary }, job.Quiet()), job);

    /// <summary>One pass from a random sample, with a margin that is steered so as to take <paramref name="fraction"/> of the words.</summary>
    public Choice TakeShare(double fraction)
    {
        var random = new SeededRandom(options.Seed);
        using NativeArray<double> scores = job.Allocate<double>(pool.Count);
        double budget = Math.Ceiling(pool.TotalWords * fraction);
        SelectedCounts counts = Start(target, SampleOfPool(random));
        using PoolOrder order = options.Ranked ? RankedHead(budget) : Order(random);
        AcceptanceRule rule = NewRule(random);
        rule.Margin = FirstMargin(counts, order, budget);
        List<int> taken = Walk(counts, order, rule, budget, scores);
        double missing = budget - pool.Words(taken);
        if (missing > 0) taken.AddRange(BestLeft(order, taken, scores, missing));
        return Choice.Of([.. taken], scores);
    }

    /// <summary>The union of the passes so far, after each pass. A candidate that more than two passes took is skipped from then on.</summary>
    public IEnumerable<Choice> Unions(int passes, double fraction)
    {
        using NativeArray<byte> takings = job.Allocate<byte>(pool.Count);
        using NativeArray<double> scores = job.Allocate<double>(pool.Count);
        var union = new List<int>();
        var firstScores = new List<double>();
        double left = Math.Ceiling(pool.TotalWords * fraction);
        for (int pass = 0; pass < passes && left > 0; pass++)
        {
            var random = new SeededRandom(options.Seed, pass + 1);
            using PoolOrder whole = Order(random);
            using var order = PoolOrder.Of(whole.Items.Where(candidate => takings[candidate] <= MostTakings), job);
            foreach (int candidate in TwoSteps(order, random, scores))
            {
                if (takings[candidate]++ > 0 || left <= 0) continue;
                union.Add(candidate);
                firstScores.Add(scores[candidate]);
                left -= pool.Words(candidate);
            }

            yield return new([.. union], [.. firstScores]);
        }
    }

    // The start-up step is always by unigrams. Higher orders go on from a random part of what it took.
    private List<int> TwoSteps(PoolOrder order, SeededRandom random, NativeArray<double> scores)
    {
        List<int> startUp = Walk(Start(unigram, SampleOfPool(random)), order, NewRule(random), null, scores);
        SelectedCounts counts = Start(target, target == unigram ? startUp : SampleOf(startUp, random));
        if (options.Literal) return Walk(counts, order, NewRule(random), null, scores);
        using PoolOrder others = Without(order, startUp);
        return [.. startUp, .. Walk(counts, others, NewRule(random), null, scores)];
    }

    [MethodImpl(Hot.Loop)]
    private List<int> Walk(SelectedCounts counts, PoolOrder order, AcceptanceRule rule, double? budget, NativeArray<double> scores)
    {
        var taken = new List<int>();
        double ahead = order.Count == pool.Count ? pool.TotalWords : pool.Words(order.Items);
        double mean = ahead / Math.Max(1, order.Count);
        double wanted = budget ?? double.PositiveInfinity, unsmoothed = 0;
        int stride = (int)Math.Max(1, 8192 / Math.Max(1, mean)), at = 0;
        foreach ((Candidates window, int[] run) in pool.Windows(order, job))
        {
            for (int i = 0; i < run.Length; i++, at++)
            {
                if (at % stride == 0) job.Progress("Selecting", (double)at / order.Count);
                if (i + 8 < run.Length) window.Prefetch(run[i + 4], run[i + 8]);
                int candidate = order[at];
                double words = window.Words(run[i]);
                double score = Score(counts, window, run[i], Penalty(candidate), rule.Margin);
                scores[candidate] = score;
                bool accepted = rule.Accepts(score);
                if (budget is not null) rule.Steer(accepted, Math.Min(1, wanted / ahead), words / mean, order.Count);
                ahead -= words;
                if (!accepted)
                {
                    counts.Reject();
                    continue;
                }

                counts.Accept();
                taken.Add(candidate);
                (wanted, unsmoothed) = (wanted - words, unsmoothed + words);
                if (options.SmoothEvery > 0 && unsmoothed >= options.SmoothEvery)
                {
                    counts.Smooth();
                    unsmoothed = 0;
                }

                if (wanted <= 0) return taken;
            }
        }

        return taken;
    }

    [MethodImpl(Hot.Inline)]
    private double Penalty(int candidate) => ranks is null ? 0 : options.RankWeight * ranks[candidate];

    [MethodImpl(Hot.Inline)]
    private double Score(SelectedCounts counts, Candidates source, int candidate, double penalty, double margin)
    {
        double rough = (source.RoughGain(candidate, counts, map) * counts.Total) - penalty;
        if (rough < margin - RoughError) return rough;
        double tokens = source.Propose(candidate, counts, map);
        return (counts.Gain() * counts.Total / tokens) - penalty;
    }

    // The quantile of some scores. Gains shrink as the selection outgrows the starting sample, so a positive one is scaled down.
    private double FirstMargin(SelectedCounts counts, PoolOrder order, double budget)
    {
        var probes = new double[Math.Min(Probes, order.Count)];
        for (int i = 0; i < probes.Length; i++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            probes[i] = Score(counts, pool, order[i], Penalty(order[i]), double.NegativeInfinity);
            counts.Reject();
        }

        Array.Sort(probes);
        double share = options.Ranked ? 0.5 : budget / pool.TotalWords, quantile = probes[Math.Max(0, (int)((1 - share) * probes.Length) - 1)];
        return Math.Min(quantile, quantile * Math.Min(1, startWords / budget));
    }

    private int[] BestLeft(PoolOrder order, List<int> taken, NativeArray<double> scores, double words)
    {
        using PoolOrder left = Without(order, taken);
        left.Sort(scores, sign: -1, job);
        return pool.Head(left.Items, words);
    }

    private PoolOrder Without(PoolOrder order, List<int> taken)
    {
        using NativeArray<bool> isTaken = job.Allocate<bool>(pool.Count);
        foreach (int candidate in taken) isTaken[candidate] = true;
        return PoolOrder.Of(order.Items.Where(candidate => !isTaken[candidate]), job);
    }

    private SelectedCounts Start(TargetModel model, IEnumerable<int> sample)
    {
        var counts = new SelectedCounts(model, options.Alpha, options.Exact);
        using var order = PoolOrder.Of(sample, job);
        foreach ((Candidates window, int[] run) in pool.Windows(order, job))
        {
            foreach (int candidate in run) window.Propose(candidate, counts, map);
        }

        counts.Accept();
        return counts;
    }

    // A sample has as many words as the in-domain text.
    private int[] SampleOfPool(SeededRandom random)
    {
        using var all = PoolOrder.Identity(pool.Count, job);
        return pool.Head(all.Draw(random), startWords);
    }

    private int[] SampleOf(List<int> candidates, SeededRandom random)
    {
        using var all = PoolOrder.Of(candidates, job);
        return pool.Head(all.Draw(random), startWords);
    }

    // In ranked order the good candidates come first, so half of them are taken and the rest of the pool is not needed.
    private PoolOrder RankedHead(double budget)
    {
        using var ranked = PoolOrder.Ascending(ranks!, sign: 1, job);
        return PoolOrder.Of(pool.Head(ranked.Items, 2 * budget), job);
    }

    private PoolOrder Order(SeededRandom random) =>
        options.Ranked ? PoolOrder.Ascending(ranks!, sign: 1, job) : PoolOrder.Shuffled(pool.Count, random, job);

    private AcceptanceRule NewRule(SeededRandom random) => new(options.Proportional ? random : null);
}
