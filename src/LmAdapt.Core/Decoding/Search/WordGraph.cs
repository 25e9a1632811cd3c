using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>The texts that a search kept, as steps that lead back from the last to the first. A path scores the best total less its losses.</summary>
internal sealed class WordGraph(Step[] steps, string[] texts)
{
    public IReadOnlyList<Step> Steps => steps;

    public double BestScore => steps[steps.Length - 1].Score;

    public string TextOf(Step word) => texts[word.Text];

    /// <summary>The words of the best path.</summary>
    public Step[] BestPath()
    {
        var path = new List<Step>();
        for (int at = steps.Length - 1; at != WordTrail.Origin; at = steps[at].Previous)
        {
            if (steps[at].IsWord) path.Add(steps[at]);
        }

        path.Reverse();
        return [.. path];
    }

    /// <summary>For each word of a path, the probability of all paths that have the same word at about that time.</summary>
    public double[] Confidences(Step[] path, double scale)
    {
        double[] posteriors = Posteriors(scale);
        var confidences = new double[path.Length];
        int[] lastFrames = Array.ConvertAll(path, word => word.LastFrame);
        for (int at = 0; at < steps.Length; at++)
        {
            int place = steps[at].IsWord ? PlaceOf(steps[at], path, lastFrames) : -1;
            if (place >= 0) confidences[place] = Math.Min(1, confidences[place] + posteriors[at]);
        }

        return confidences;
    }

    /// <summary>The best distinct texts, best first.</summary>
    public IReadOnlyList<ScoredText> Best(int count)
    {
        var best = new Path[steps.Length][];
        best[WordTrail.Origin] = [new(null, Step.None, 0, 0, 0)];
        for (int at = 1; at < steps.Length; at++)
        {
            Step step = steps[at];
            IEnumerable<Path> paths = best[step.Previous].Select(path => path with { Language = path.Language + step.Language });
            if (step.IsWord) paths = paths.Select(path => path.Then(step.Text));
            if (step.IsJoin)
            {
                var seen = new HashSet<ulong>();
                IEnumerable<Path> others = best[step.Other].Select(path => path with { Loss = path.Loss + step.Loss });
                paths = paths.Concat(others).OrderBy(path => path.Loss).Where(path => seen.Add(path.Hash)).Take(count);
            }

            best[at] = [.. paths];
        }

        return [.. best[steps.Length - 1].Select(path => new ScoredText(Words(path), BestScore - path.Loss, path.Language))];
    }

    // The place on a path where the same word lies nearest in time, or -1.
    private static int PlaceOf(Step word, Step[] path, int[] lastFrames)
    {
        // Two alignments of one short word may miss each other by this many frames.
        const int LargestGap = 4;
        int first = Array.BinarySearch(lastFrames, word.FirstFrame - LargestGap);
        int nearest = -1;
        int smallestGap = int.MaxValue;
        for (int place = first < 0 ? ~first : first; place < path.Length && path[place].FirstFrame <= word.LastFrame + LargestGap; place++)
        {
            int gap = Math.Max(path[place].FirstFrame, word.FirstFrame) - Math.Min(path[place].LastFrame, word.LastFrame);
            if (path[place].Text != word.Text || gap >= smallestGap) continue;
            smallestGap = gap;
            nearest = place;
        }

        return nearest;
    }

    // The share of all paths' probability that passes through each step.
    [MethodImpl(Hot.Loop)]
    private double[] Posteriors(double scale)
    {
        // The logarithm of the summed probability of the paths into a step, relative to the best of them.
        var forward = new double[steps.Length];
        for (int at = 1; at < steps.Length; at++)
        {
            Step step = steps[at];
            forward[at] = forward[step.Previous];
            if (step.IsJoin) forward[at] = Softmax.LogAdd(forward[at], forward[step.Other] - (scale * step.Loss));
        }

        var posteriors = new double[steps.Length];
        posteriors[steps.Length - 1] = 1;
        for (int at = steps.Length - 1; at > WordTrail.Origin; at--)
        {
            Step step = steps[at];
            double share = Math.Min(1, Log10.Exp(forward[step.Previous] - forward[at]));
            posteriors[step.Previous] += share * posteriors[at];
            if (step.IsJoin) posteriors[step.Other] += (1 - share) * posteriors[at];
        }

        return posteriors;
    }

    private string[] Words(Path last)
    {
        var words = new List<string>();
        for (Path path = last; path.Before is not null; path = path.Before) words.Add(texts[path.Text]);
        words.Reverse();
        return [.. words];
    }

    private sealed record Path(Path? Before, int Text, ulong Hash, double Loss, double Language)
    {
        public Path Then(int text) => new(this, text, ((Hash ^ (Hash >> 32)) + (ulong)text + 1) * Candidates.Scramble, Loss, Language);
    }
}

/// <summary>One entry of an N-best list, with the search's total score and the language model's own, unweighted.</summary>
internal sealed record ScoredText(IReadOnlyList<string> Words, double Score, double Language);
