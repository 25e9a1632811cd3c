using System.Runtime.CompilerServices;

namespace LmAdapt.Selection;

/// <summary>
/// The part of the relative entropy that comes from the denominators of q's back-off weights: −Σ B(h)·ln(L(h)/C(h')), where
/// B(h) is how often P backs off from h, and L(h) counts the words after h' that h does not store. One word moves L(h) for
/// nearly every h, which is what makes higher orders slow.
/// </summary>
internal abstract class BackoffTerm(TargetModel target, double[] counts, double[] totals)
{
    protected TargetModel Target => target;

    /// <summary>C(h).</summary>
    protected double[] Totals => totals;

    /// <summary>L(h).</summary>
    protected double[] Unstored { get; } = new double[target.Histories];

    public abstract double Gain(Tally outcomes, Tally histories);

    /// <summary>Follows a candidate that has been added to the counts.</summary>
    public abstract void Accepted(Tally outcomes, Tally histories);

    /// <summary>Starts again from the counts.</summary>
    [MethodImpl(Hot.Loop)]
    public virtual void Refresh()
    {
        for (int history = 1; history < target.Histories; history++) Unstored[history] = totals[target.Suffix[history]];
        for (int node = 1; node < target.Nodes; node++) Unstored[target.History[node]] -= counts[target.Suffix[node]];
    }

    /// <summary>B(h), or 0 where h stores every word and never backs off.</summary>
    [MethodImpl(Hot.Inline)]
    protected double BackingOff(int history) => Unstored[history] > 1e-6 ? target.Use[target.Remainder(history)] : 0;
}

/// <summary>Follows every back-off weight for every candidate.</summary>
internal sealed class ExactBackoffTerm : BackoffTerm
{
    private readonly int[][] extensions;
    private readonly Tally stored;

    public ExactBackoffTerm(TargetModel target, double[] counts, double[] totals)
        : base(target, counts, totals)
    {
        ILookup<int, int> bySuffix = Enumerable.Range(1, target.Nodes - 1).ToLookup(node => target.Suffix[node]);
        extensions = [.. Enumerable.Range(0, target.Nodes).Select(node => bySuffix[node].ToArray())];
        stored = new(target.Histories);
        Refresh();
    }

    public override double Gain(Tally outcomes, Tally histories) => Visit(outcomes, histories, accept: false);

    public override void Accepted(Tally outcomes, Tally histories) => Visit(outcomes, histories, accept: true);

    [MethodImpl(Hot.Loop)]
    private double Visit(Tally outcomes, Tally histories, bool accept)
    {
        foreach (int outcome in outcomes.Touched)
        {
            if (outcome >= Target.Nodes) continue;
            foreach (int longer in extensions[outcome]) stored.Add(Target.History[longer], outcomes[outcome]);
        }

        double gain = 0;
        foreach (int shorter in histories.Touched)
        {
            double added = histories[shorter], growth = SelectedCounts.Growth(added, Totals[shorter]);
            foreach (int history in extensions[shorter])
            {
                if (history >= Target.Histories) break;
                if (accept) Unstored[history] += added - stored[history];
                else if (BackingOff(history) is > 0 and var weight) gain += weight * (growth - SelectedCounts.Growth(added - stored[history], Unstored[history]));
            }
        }

        stored.Clear();
        return gain;
    }
}

/// <summary>Takes the term as linear in a candidate's counts, with the slopes of the last refresh.</summary>
internal sealed class LinearBackoffTerm(TargetModel target, double[] counts, double[] totals) : BackoffTerm(target, counts, totals)
{
    // The change for one more count of an outcome, times its history's count, which keeps it valid as the text grows.
    private readonly double[] slopes = new double[target.History.Length];

    public double Slope(int outcome) => slopes[outcome];

    [MethodImpl(Hot.Loop)]
    public override double Gain(Tally outcomes, Tally histories)
    {
        double gain = 0;
        int[] historyOf = Target.History;
        foreach (int outcome in outcomes.Touched)
        {
            int history = historyOf[outcome];
            gain += slopes[outcome] * outcomes[outcome] / (Totals[history] + histories[history]);
        }

        return gain;
    }

    public override void Accepted(Tally outcomes, Tally histories)
    {
    }

    [MethodImpl(Hot.Loop)]
    public override void Refresh()
    {
        base.Refresh();
        Array.Clear(slopes, 0, slopes.Length);
        var pull = new double[Target.Histories];
        for (int history = 1; history < pull.Length; history++)
        {
            double weight = BackingOff(history);
            if (weight == 0) continue;
            pull[history] = weight * Totals[Target.Suffix[history]] / Unstored[history];
            slopes[Target.Remainder(Target.Suffix[history])] += weight - pull[history];
        }

        for (int node = 1; node < Target.Nodes; node++)
        {
            slopes[node] += slopes[Target.Remainder(Target.History[node])];
            slopes[Target.Suffix[node]] += pull[Target.History[node]];
        }
    }
}
