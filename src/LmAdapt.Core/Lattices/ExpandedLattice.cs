using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// A path scores its acoustics, plus <paramref name="LmFactor"/> times its natural-log probability, plus
/// <paramref name="InsertionPenalty"/> a word.
/// </summary>
internal readonly record struct PathWeights(double LmFactor, double InsertionPenalty);

/// <summary>
/// A lattice whose nodes are split by history, so that every arc has one LM score. State 0 is the start, and every arc into
/// a state comes before every arc out of it. Searching it with other weights needs the model no more.
/// </summary>
internal sealed class ExpandedLattice
{
    /// <summary>About a gigabyte.</summary>
    public const int MostArcs = 20_000_000;

    private const double LeastFactor = 1e-3;
    private const double NegligibleGap = 12;

    private readonly List<(int State, double Language)> endings = [];
    private Arc[] arcs;
    private int arcCount, stateCount;

    private ExpandedLattice(Lattice lattice)
    {
        Lattice = lattice;
        arcs = new Arc[(lattice.LinkCount * 4) + 1];
    }

    public Lattice Lattice { get; }

    /// <summary>The lattice with the LM scores that it came with.</summary>
    public static ExpandedLattice Unchanged(Lattice lattice)
    {
        var result = new ExpandedLattice(lattice) { stateCount = lattice.NodeCount };
        for (int i = 0; i < lattice.LinkCount; i++)
        {
            LatticeLink link = lattice.Links[i];
            result.Add(new(link.From, link.To, i, link.Language));
        }

        result.endings.Add((lattice.NodeCount - 1, 0));
        return result;
    }

    /// <summary>
    /// Histories that reach a node more than <paramref name="beam"/> behind its best, under <paramref name="weights"/>, go no
    /// further.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static ExpandedLattice Expand(Lattice lattice, LanguageModel model, PathWeights weights, double beam, Job job)
    {
        var result = new ExpandedLattice(lattice);
        bool isOurOwn = lattice.Header.HasSpellingScores;
        ILatticeStates automaton = isOurOwn ? new ClipStates(model) : new HistoryStates(model);
        var frontier = new Frontier(lattice.NodeCount, beam);
        int[] map = lattice.MapTo(model.Vocabulary);
        double[] fixedScores = result.FixedScores(weights);
        frontier.Reach(0, automaton.Start, 0);
        for (int i = 0; i < lattice.LinkCount; i++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            LatticeLink link = lattice.Links[i];
            double remainder = lattice.Remainders?[i] ?? 0;
            bool keepsItsScore = isOurOwn && link.IsWord && map[link.Word] == Vocabulary.Unknown;
            foreach (Token token in frontier.Leave(link.From))
            {
                (int history, double modelScore) = link.IsWord ? automaton.Step(token.History, map[link.Word]) : (token.History, 0);
                double language = keepsItsScore ? link.Language : modelScore + remainder;
                int state = frontier.Reach(link.To, history, token.Score + fixedScores[i] + (weights.LmFactor * language));
                result.Add(new(token.State, state, i, (float)language));
            }
        }

        foreach (Token token in frontier.Leave(lattice.NodeCount - 1))
        {
            result.endings.Add((token.State, automaton.Finish(token.History)));
        }

        result.stateCount = frontier.StateCount;
        return result;
    }

    /// <summary>The links of the best path that carry a word, and its score.</summary>
    [MethodImpl(Hot.Loop)]
    public (int[] Links, double Score) BestPath(PathWeights weights)
    {
        double[] fixedScores = FixedScores(weights);
        double[] best = Unreached();
        var via = new int[stateCount];
        best[0] = 0;
        for (int i = 0; i < arcCount; i++)
        {
            Arc arc = arcs[i];
            double score = best[arc.From] + fixedScores[arc.Link] + (weights.LmFactor * arc.Language);
            if (!(score > best[arc.To])) continue;
            best[arc.To] = score;
            via[arc.To] = i;
        }

        int state = 0;
        double total = double.NegativeInfinity;
        foreach ((int last, double language) in endings)
        {
            double score = best[last] + (weights.LmFactor * language);
            if (!(score > total)) continue;
            state = last;
            total = score;
        }

        var path = new Stack<int>();
        for (; state != 0; state = arcs[via[state]].From)
        {
            if (Lattice.Links[arcs[via[state]].Link].IsWord) path.Push(arcs[via[state]].Link);
        }

        return ([.. path], total);
    }

    /// <summary>
    /// The posterior probability of each link, by the forward-backward algorithm on scores divided by the LM factor.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double[] Posteriors(PathWeights weights)
    {
        double scale = 1 / (Math.Max(weights.LmFactor, LeastFactor) * Log10.Ln10);
        double languageScale = weights.LmFactor * scale;
        double[] fixedScores = FixedScores(weights);
        double[] forward = Unreached();
        forward[0] = 0;
        foreach (Arc arc in arcs.AsSpan(0, arcCount))
        {
            forward[arc.To] = Sum(forward[arc.To], forward[arc.From] + (scale * fixedScores[arc.Link]) + (languageScale * arc.Language));
        }

        double[] backward = Unreached();
        double total = double.NegativeInfinity;
        foreach ((int state, double language) in endings)
        {
            backward[state] = languageScale * language;
            total = Sum(total, forward[state] + backward[state]);
        }

        var posteriors = new double[Lattice.LinkCount];
        for (int i = arcCount - 1; i >= 0; i--)
        {
            Arc arc = arcs[i];
            double onwards = (scale * fixedScores[arc.Link]) + (languageScale * arc.Language) + backward[arc.To];
            backward[arc.From] = Sum(backward[arc.From], onwards);
            posteriors[arc.Link] += Log10.Power(forward[arc.From] + onwards - total);
        }

        return posteriors;
    }

    // log10(10^a + 10^b). Two unreached terms give NaN in the test, and so stay unreached.
    [MethodImpl(Hot.Inline)]
    private static double Sum(double a, double b)
    {
        double gap = Math.Abs(a - b);
        return gap < NegligibleGap ? Math.Max(a, b) + Log10.Of(1 + Log10.Power(-gap)) : Math.Max(a, b);
    }

    [MethodImpl(Hot.Loop)]
    private double[] FixedScores(PathWeights weights)
    {
        var scores = new double[Lattice.LinkCount];
        for (int i = 0; i < scores.Length; i++) scores[i] = Lattice.Links[i].Acoustic + (Lattice.Links[i].IsWord ? weights.InsertionPenalty : 0);
        return scores;
    }

    private double[] Unreached()
    {
        var scores = new double[stateCount];
        Array.Fill(scores, double.NegativeInfinity);
        return scores;
    }

    [MethodImpl(Hot.Inline)]
    private void Add(Arc arc)
    {
        if (arcCount == arcs.Length) Grow();
        arcs[arcCount++] = arc;
    }

    private void Grow()
    {
        if (arcCount >= MostArcs)
        {
            throw new LmAdaptException(
                "LatticeTooLarge", $"The lattice {Lattice.Id} has too many histories for this model. Give a -Beam, such as 80, or a narrower one.");
        }

        Array.Resize(ref arcs, Math.Min(MostArcs, arcCount * 2));
    }

    private readonly record struct Arc(int From, int To, int Link, float Language);

    private readonly record struct Token(int State, int History, double Score);

    /// <summary>The states found so far, chained by node, with the best score that reaches each.</summary>
    private sealed class Frontier(int nodeCount, double beam)
    {
        private readonly PairTable states = new();
        private readonly int[] lastPlusOne = new int[nodeCount];
        private readonly List<Token> leaving = [];
        private (int History, int Previous, double Score)[] found = new (int, int, double)[256];
        private int current = -1;

        public int StateCount => states.Count;

        [MethodImpl(Hot.Inline)]
        public int Reach(int node, int history, double score)
        {
            int fresh = states.Count;
            int state = states.Intern(node, history);
            if (state == found.Length) Array.Resize(ref found, state * 2);
            if (state == fresh)
            {
                found[state] = (history, lastPlusOne[node] - 1, score);
                lastPlusOne[node] = state + 1;
            }
            else if (score > found[state].Score)
            {
                found[state].Score = score;
            }

            return state;
        }

        /// <summary>The states of a node that lie within the beam. Every link into it must have been followed.</summary>
        [MethodImpl(Hot.Loop)]
        public List<Token> Leave(int node)
        {
            if (node == current) return leaving;
            current = node;
            leaving.Clear();
            double best = double.NegativeInfinity;
            for (int state = lastPlusOne[node] - 1; state >= 0; state = found[state].Previous) best = Math.Max(best, found[state].Score);
            for (int state = lastPlusOne[node] - 1; state >= 0; state = found[state].Previous)
            {
                if (found[state].Score >= best - beam) leaving.Add(new(state, found[state].History, found[state].Score));
            }

            return leaving;
        }
    }
}
