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
    private readonly double[]? ranks;

    /// <param name="ranks">Each candidate's cross-entropy difference, where the options call for it.</param>
    public RelativeEntropySearch(Candidates pool, SentenceList inDomain, double[]? ranks, RelativeEntropyOptions options, Job job)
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
        var scores = new double[pool.Count];
        double budget = Math.Ceiling(pool.TotalWords * fraction);
        int[] sample = Sample(Ranking.Identity(pool.Count), random);
        // In ranked order the good candidates come first, so half of them are taken and the rest of the pool is not needed.
        int[] order = options.Ranked ? pool.Head(Order(random), 2 * budget) : Order(random);
        SelectedCounts counts = Start(target, sample);
        AcceptanceRule rule = NewRule(random);
        rule.Margin = FirstMargin(counts, order, budget);
        List<int> taken = Walk(counts, order, rule, budget, scores);
        double missing = budget - pool.Words(taken);
        if (missing > 0) taken.AddRange(BestLeft(order, taken, scores, missing));
        return new([.. taken], scores);
    }

    /// <summary>The union of the passes so far, after each pass. A candidate that more than two passes took is skipped from then on.</summary>
    public IEnumerable<Choice> Unions(int passes, double fraction)
    {
        var takings = new byte[pool.Count];
        double[] scores = new double[pool.Count], first = new double[pool.Count];
        var union = new List<int>();
        double left = Math.Ceiling(pool.TotalWords * fraction);
        for (int pass = 0; pass < passes && left > 0; pass++)
        {
            var random = new SeededRandom(options.Seed, pass + 1);
            int[] order = [.. Order(random).Where(candidate => takings[candidate] <= MostTakings)];
            foreach (int candidate in TwoSteps(order, random, scores))
            {
                if (takings[candidate]++ > 0 || left <= 0) continue;
                union.Add(candidate);
                (first[candidate], left) = (scores[candidate], left - pool.Words(candidate));
            }

            yield return new([.. union], first);
        }
    }

    // The start-up step is always by unigrams. Higher orders go on from a random part of what it took.
    private List<int> TwoSteps(int[] order, SeededRandom random, double[] scores)
    {
        List<int> startUp = Walk(Start(unigram, Sample(Ranking.Identity(pool.Count), random)), order, NewRule(random), null, scores);
        SelectedCounts counts = Start(target, target == unigram ? [.. startUp] : Sample([.. startUp], random));
        if (options.Literal) return Walk(counts, order, NewRule(random), null, scores);
        var kept = new HashSet<int>(startUp);
        return [.. startUp, .. Walk(counts, [.. order.Where(candidate => !kept.Contains(candidate))], NewRule(random), null, scores)];
    }

    [MethodImpl(Hot.Loop)]
    private List<int> Walk(SelectedCounts counts, int[] order, AcceptanceRule rule, double? budget, double[] scores)
    {
        var taken = new List<int>();
        double ahead = order.Length == pool.Count ? pool.TotalWords : pool.Words(order), mean = ahead / Math.Max(1, order.Length);
        double wanted = budget ?? double.PositiveInfinity, unsmoothed = 0;
        int stride = (int)Math.Max(1, 8192 / Math.Max(1, mean)), at = 0;
        foreach ((Candidates window, int[] run) in pool.Windows(order, job))
        {
            for (int i = 0; i < run.Length; i++, at++)
            {
                if (at % stride == 0) job.Progress("Selecting", (double)at / order.Length);
                if (i + 8 < run.Length) window.Prefetch(run[i + 4], run[i + 8]);
                int candidate = order[at];
                double words = window.Words(run[i]);
                bool accepted = rule.Accepts(scores[candidate] = Score(counts, window, run[i], Penalty(candidate), rule.Margin));
                if (budget is not null) rule.Steer(accepted, Math.Min(1, wanted / ahead), words / mean, order.Length);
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
    private double FirstMargin(SelectedCounts counts, int[] order, double budget)
    {
        var probes = new double[Math.Min(Probes, order.Length)];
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

    private int[] BestLeft(int[] order, List<int> taken, double[] scores, double words)
    {
        var isTaken = new bool[pool.Count];
        foreach (int candidate in taken) isTaken[candidate] = true;
        int[] left = Array.FindAll(order, candidate => !isTaken[candidate]);
        return pool.Head(Ranking.Ascending(Array.ConvertAll(left, candidate => -scores[candidate])).Select(at => left[at]), words);
    }

    private SelectedCounts Start(TargetModel model, int[] sample)
    {
        var counts = new SelectedCounts(model, options.Alpha, options.Exact);
        foreach ((Candidates window, int[] run) in pool.Windows(sample, job))
        {
            foreach (int candidate in run) window.Propose(candidate, counts, map);
        }

        counts.Accept();
        return counts;
    }

    // As many words as the in-domain text has, drawn without replacement.
    private int[] Sample(int[] items, SeededRandom random) => pool.Head(
        Enumerable.Range(0, items.Length).Select(at =>
        {
            int other = at + random.Next(items.Length - at);
            (items[at], items[other]) = (items[other], items[at]);
            return items[at];
        }),
        startWords);

    private int[] Order(SeededRandom random) => options.Ranked ? Ranking.Ascending(ranks!) : Ranking.Shuffled(pool.Count, random);

    private AcceptanceRule NewRule(SeededRandom random) => new(options.Proportional ? random : null);
}

/// <summary>The candidates that were taken, and a score for each candidate of the pool.</summary>
internal sealed record Choice(int[] Taken, double[] Scores);
