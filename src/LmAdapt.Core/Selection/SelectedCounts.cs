using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>
/// The maximum-likelihood model q of the selected text, on the back-off structure of P, and what a candidate would do to
/// the relative entropy D(P‖q). Sethy et al.'s appendix, with its terms gathered by count, is
/// D = constant − Σ Use(o)·ln C(o) + Σ Reach(h)·ln C(h) − <see cref="BackoffTerm"/>, over outcomes o and histories h.
/// At order 1 the change in D is their equation 4.
/// </summary>
internal sealed class SelectedCounts
{
    private const int HighestSmoothed = 7;

    private readonly TargetModel target;
    private readonly double alpha;
    private readonly double[] counts, totals;
    private readonly Tally outcomes, histories;
    private readonly BackoffTerm? backoff;
    private double[]? smoothing, worth;
    private double staleAt;

    /// <summary>Starts with a count of 1 for every outcome.</summary>
    public SelectedCounts(TargetModel target, double alpha, bool exact)
    {
        (this.target, this.alpha) = (target, alpha);
        (counts, totals) = (new double[target.History.Length], new double[target.Histories]);
        (outcomes, histories) = (new(counts.Length), new(totals.Length));
        for (int outcome = 1; outcome < counts.Length; outcome++)
        {
            if (outcome >= target.Nodes ? outcome > target.Nodes : target.Probability[outcome] > 0) totals[target.History[outcome]] += counts[outcome] = 1;
        }

        if (target.Histories > 1) backoff = exact ? new ExactBackoffTerm(target, counts, totals) : new LinearBackoffTerm(target, counts, totals);
    }

    /// <summary>The paper's N: the tokens counted so far.</summary>
    public double Total => totals[NGramTrie.Root];

    /// <summary>Adds a sentence, with its end, to the candidate. <paramref name="map"/> turns its ids into P's.</summary>
    [MethodImpl(Hot.Loop)]
    public void Propose(ReadOnlySpan<int> tokens, int[] map)
    {
        int history = target.Start;
        foreach (int token in tokens) history = Step(history, map[token], 1);
    }

    /// <summary>Adds the last word of an n-gram to the candidate, <paramref name="count"/> times.</summary>
    public void ProposeLast(ReadOnlySpan<int> ngram, int[] map, double count)
    {
        int history = 0;
        for (int i = 0; i < ngram.Length; i++) history = Step(history, map[ngram[i]], i + 1 == ngram.Length ? count : 0);
    }

    /// <summary>By how many nats the candidate would lower the divergence.</summary>
    [MethodImpl(Hot.Loop)]
    public double Gain()
    {
        if (Total >= staleAt) Refresh();
        double gain = 0, beta = 1 - alpha;
        double[] use = target.Use, probability = target.Probability;
        int[] historyOf = target.History;
        foreach (int outcome in outcomes.Touched)
        {
            int history = historyOf[outcome];
            double skew = beta * probability[outcome];
            gain += use[outcome] * Growth((skew * histories[history]) + (alpha * outcomes[outcome]), (skew * totals[history]) + (alpha * counts[outcome]));
        }

        foreach (int history in histories.Touched) gain -= target.Reach[history] * Growth(histories[history], totals[history]);
        return backoff is null ? gain : gain + backoff.Gain(outcomes, histories);
    }

    /// <summary>
    /// Roughly the gain of a sentence, from one table entry for each token: it ignores repeats, and the counts since the last
    /// refresh. Infinite where no rough figure is wanted (order 1, exact mode) or where one sentence moves the counts too much.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double RoughGain(ReadOnlySpan<int> tokens, int[] map)
    {
        if (worth is not { } table || tokens.Length * 200.0 > Total) return double.PositiveInfinity;
        TargetModel model = target;
        int[] suffixes = model.Suffix;
        double gain = 0;
        int history = model.Start;
        foreach (int token in tokens)
        {
            int word = map[token], node = 0;
            if (word == Vocabulary.Unknown && counts[NGramTrie.Unigram(word)] == 0) history = 0;
            for (; history != 0 && (node = model.Child(history, word)) == 0; history = suffixes[history]) gain += table[model.Remainder(history)];
            if (history == 0) node = word + 1;
            gain += table[node];
            history = node < model.Histories ? node : suffixes[node];
        }

        return gain;
    }

    [MethodImpl(Hot.Loop)]
    public void Accept()
    {
        foreach (int outcome in outcomes.Touched) counts[outcome] += outcomes[outcome];
        foreach (int history in histories.Touched) totals[history] += histories[history];
        backoff?.Accepted(outcomes, histories);
        Reject();
    }

    [MethodImpl(Hot.Loop)]
    public void Reject()
    {
        outcomes.Clear();
        histories.Clear();
    }

    /// <summary>Replaces the low counts of stored n-grams by Good-Turing's (r + 1)·n(r + 1)/n(r), order by order. The raw counts are kept.</summary>
    public void Smooth()
    {
        smoothing ??= new double[target.Nodes];
        NGramTrie trie = target.Model.Trie;
        for (int length = 1; length <= trie.Order; length++)
        {
            int[] nodes = [.. Enumerable.Range((int)trie.LevelStart(length), (int)(trie.LevelStart(length + 1) - trie.LevelStart(length))).Where(node => counts[node] > 0)];
            var withCount = new double[HighestSmoothed + 3];
            foreach (int node in nodes) withCount[Math.Min(Seen(node), HighestSmoothed + 2)]++;
            foreach (int node in nodes)
            {
                long seen = Seen(node);
                double smoothed = seen <= HighestSmoothed && withCount[seen + 1] > 0 ? (seen + 1) * withCount[seen + 1] / withCount[seen] : Math.Max(1, seen);
                double change = smoothed - counts[node];
                (counts[node], smoothing[node]) = (smoothed, smoothing[node] + change);
                totals[target.History[node]] += change;
            }
        }

        Refresh();

        long Seen(int node) => (long)Math.Round(counts[node] - smoothing[node] - 1);
    }

    /// <summary>ln((count + added)/count).</summary>
    [MethodImpl(Hot.Inline)]
    internal static double Growth(double added, double count)
    {
        double x = added / count;
        // The series is right to 1e-10 of its value here, and spares nearly every logarithm.
        return x < 1.0 / 256 ? x * (1 - (x * (0.5 - (x * ((1.0 / 3) - (x * 0.25)))))) : Log10.Ln(1 + x);
    }

    // Due whenever the text has grown by a fiftieth. A node's worth includes that of its suffixes, which a token counts for too.
    [MethodImpl(Hot.Loop)]
    private void Refresh()
    {
        staleAt = Total * 1.02;
        backoff?.Refresh();
        if (backoff is not LinearBackoffTerm linear) return;
        worth ??= new double[counts.Length];
        for (int outcome = 1; outcome < counts.Length; outcome++)
        {
            if (counts[outcome] == 0) continue;
            int history = target.History[outcome];
            double skew = (1 - alpha) * target.Probability[outcome], total = totals[history];
            worth[outcome] = (target.Use[outcome] * Growth(skew + alpha, (skew * total) + (alpha * counts[outcome])))
                - (target.Reach[history] * Growth(1, total))
                + (linear.Slope(outcome) / (total + 1))
                + (outcome < target.Nodes ? worth[target.Suffix[outcome]] : 0);
        }
    }

    // Counts a word after a history and after each of its suffixes, and gives the next history. A word that P lacks is not counted.
    [MethodImpl(Hot.Inline)]
    private int Step(int history, int word, double amount)
    {
        int node = 0, unigram = word + 1;
        bool isCounted = amount > 0 && counts[unigram] > 0;
        for (; history != 0 && (node = target.Child(history, word)) == 0; history = target.Suffix[history])
        {
            if (isCounted) Count(target.Remainder(history), history, amount);
        }

        if (history == 0) node = unigram;
        if (isCounted)
        {
            for (int stored = node; stored != 0; stored = target.Suffix[stored]) Count(stored, target.History[stored], amount);
        }

        return node < target.Histories ? node : target.Suffix[node];
    }

    [MethodImpl(Hot.Inline)]
    private void Count(int outcome, int history, double amount)
    {
        outcomes.Add(outcome, amount);
        histories.Add(history, amount);
    }
}
