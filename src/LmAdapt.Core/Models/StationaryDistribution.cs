using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>
/// The long-run behaviour of a normalised back-off model that speaks sentence after sentence, by power iteration.
/// The chain's state is the longest stored history that ends the text so far.
/// </summary>
internal sealed class StationaryDistribution : IDisposable
{
    private const int MostSteps = 1000;

    private readonly NGramTrie trie;
    private readonly IntegerArray suffixes;
    private readonly Job job;

    // Backing off hands a history's share to all words of the order below, also to those that it stores itself. Each node
    // therefore has its own probability, and what must be taken back from its suffix: bo(h)·p(w|h'). At the top order both
    // lead to the same state, and "gains" holds the difference.
    private readonly NativeArray<float> gains, refunds, backoffs;

    private StationaryDistribution(BackoffModel model, Job job)
    {
        (trie, this.job) = (model.Trie, job);
        suffixes = trie.Suffixes(job);
        (gains, refunds, backoffs) = (job.Allocate<float>(trie.NodeCount), job.Allocate<float>(trie.HistoryCount), job.Allocate<float>(trie.HistoryCount));
        for (int level = 0; level < trie.Order; level++)
        {
            int length = level;
            trie.SweepBySuffix(length, suffixes, job, histories => Tabulate(model, histories, length));
        }
    }

    /// <summary>The share of each word id among the tokens, with sentence ends counted and starts not.</summary>
    public static double[] OfWords(BackoffModel model, Job job)
    {
        var words = new double[model.Vocabulary.Size];
        if (model.Order == 1)
        {
            for (int word = 0; word < words.Length; word++) words[word] = Log10.Power(model.Probabilities[NGramTrie.Unigram(word)]);
        }
        else
        {
            using NativeArray<double> states = OfStates(model, job);
            for (long state = 1; state < states.Length; state++) words[model.Trie.Word(state)] += Math.Max(0, states[state]);
            words[Vocabulary.End] = words[Vocabulary.Start];
        }

        words[Vocabulary.Start] = 0;
        return words;
    }

    /// <summary>For each history, the share of tokens for which it is the longest stored one. The shares sum to 1.</summary>
    public static NativeArray<double> OfStates(BackoffModel model, Job job)
    {
        NativeArray<double> current = job.Allocate<double>(model.Trie.HistoryCount);
        current[NGramTrie.Root] = 1;
        if (model.Order == 1) return current;
        using var chain = new StationaryDistribution(model, job);
        NativeArray<double> next = job.Allocate<double>(current.Length);
        double[] words = new double[model.Vocabulary.Size], before = new double[words.Length];

        // Small models are solved to the last digit; for a large one, a thousandth of the mass changes no perplexity.
        double tolerance = Math.Min(2e-3, model.Trie.NodeCount * 1e-9);
        for (int step = 1; step <= MostSteps; step++)
        {
            job.Progress("Finding the model's marginals");
            // A model of a few repeated sentences cycles; keeping half of the mass in place makes it settle.
            chain.Step(current, next, step > 30 ? 0.5 : 0, words);
            (current, next, words, before) = (next, current, before, words);
            if (step > model.Order && Distance(words, before) < tolerance)
            {
                job.Detail($"The marginals settled after {step} steps.");
                break;
            }
        }

        next.Dispose();
        return current;
    }

    public void Dispose()
    {
        gains.Dispose();
        refunds.Dispose();
        backoffs.Dispose();
    }

    [MethodImpl(Hot.Loop)]
    private static double Distance(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++) sum += Math.Abs(a[i] - b[i]);
        return sum;
    }

    [MethodImpl(Hot.Loop)]
    private void Tabulate(BackoffModel model, Histories histories, int length)
    {
        foreach (long history in histories)
        {
            double backoff = length == 0 ? 0 : Log10.Power(model.Backoffs[history]);
            backoffs[history] = (float)backoff;
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                if (trie.Word(node) == Vocabulary.Start) continue;
                model.Probabilities.Prefetch(suffixes[Math.Min(node + 16, trie.NodeCount - 1)]);
                double own = Log10.Power(model.Probabilities[node]);
                double refund = length == 0 ? 0 : backoff * Log10.Power(model.Lower(suffixes, history, node, length));
                if (node < trie.HistoryCount) (gains[node], refunds[node]) = ((float)own, (float)refund);
                else gains[node] = (float)(own - refund);
            }
        }
    }

    // One token on. "current" is used up; "words" receives the new mass by last word.
    [MethodImpl(Hot.Loop)]
    private void Step(NativeArray<double> current, NativeArray<double> next, double inertia, double[] words)
    {
        long histories = trie.HistoryCount, longest = trie.LevelStart(trie.Order - 1);
        for (long state = 0; state < histories; state++) next[state] = current[state] * inertia / (1 - inertia);
        for (long history = histories - 1; history >= 0; history--)
        {
            if ((history & 0xFFFFF) == 0) job.Cancellation.ThrowIfCancellationRequested();
            double mass = current[history];
            current[suffixes[history]] += mass * backoffs[history];
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                if (history >= longest)
                {
                    next[suffixes[node]] += mass * gains[node];
                }
                else
                {
                    next[node] += mass * gains[node];
                    next[suffixes[node]] -= mass * refunds[node];
                }
            }
        }

        Restart(next, words);
    }

    // Sends the states that end a sentence to its start, and rescales against rounding drift.
    [MethodImpl(Hot.Loop)]
    private void Restart(NativeArray<double> states, double[] words)
    {
        Array.Clear(words, 0, words.Length);
        for (long state = 1; state < states.Length; state++)
        {
            int word = trie.Word(state);
            words[word] += states[state];
            if (word == Vocabulary.End) states[state] = 0;
        }

        states[NGramTrie.Unigram(Vocabulary.Start)] += words[Vocabulary.End];
        double scale = 1 / words.Sum();
        (words[Vocabulary.Start], words[Vocabulary.End]) = (words[Vocabulary.Start] + words[Vocabulary.End], 0);
        for (long state = 0; state < states.Length; state++) states[state] *= scale;
        for (int word = 0; word < words.Length; word++) words[word] *= scale;
    }
}
