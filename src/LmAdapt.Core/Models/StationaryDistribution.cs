using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>
/// The long-run behaviour of a normalised back-off model that speaks sentence after sentence, by power iteration.
/// The chain's state is the longest stored history that ends the text so far.
/// </summary>
internal sealed unsafe class StationaryDistribution : IDisposable
{
    private const int MostSteps = 1000, PlainSteps = 30, Lookahead = 48, Stretch = 1 << 20;

    private readonly NGramTrie trie;
    private readonly IntegerArray suffixes, parents;
    private readonly Job job;

    // Backing off hands a history's share to all words of the order below, also to those that it stores itself. Each node
    // therefore has its own probability, and what must be taken back from its suffix: bo(h)·p(w|h'). At the top order both
    // lead to the same state, and "gains" holds the difference.
    private readonly NativeArray<float> gains, refunds, backoffs;

    // The mass of each state, and what the top order sends to each in a step.
    private readonly NativeArray<double> states, arriving;

    private StationaryDistribution(BackoffModel model, NativeArray<double> states, Job job)
    {
        (trie, this.states, this.job) = (model.Trie, states, job);
        (suffixes, parents) = (trie.Suffixes(job), IntegerArray.Allocate(trie.NodeCount, trie.HistoryCount, job));
        (gains, refunds, backoffs) = (job.Allocate<float>(trie.NodeCount), job.Allocate<float>(trie.HistoryCount), job.Allocate<float>(trie.HistoryCount));
        arriving = job.Allocate<double>(trie.HistoryCount);
        for (int level = 0; level < trie.Order; level++)
        {
            int length = level;
            trie.SweepBySuffix(length, suffixes, job, histories => Tabulate(model, histories, length));
        }
    }

    /// <summary>The share of each word id among the tokens, with sentence ends counted and starts not.</summary>
    [MethodImpl(Hot.Loop)]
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
            for (long state = 1; state < states.Length; state++) words[model.Trie.Word(state)] += states[state];
            words[Vocabulary.End] = words[Vocabulary.Start];
        }

        words[Vocabulary.Start] = 0;
        return words;
    }

    /// <summary>For each history, the share of tokens for which it is the longest stored one. The shares sum to 1.</summary>
    public static NativeArray<double> OfStates(BackoffModel model, Job job)
    {
        NativeArray<double> states = job.Allocate<double>(model.Trie.HistoryCount);
        if (model.Order == 1)
        {
            states[NGramTrie.Root] = 1;
            return states;
        }

        // The first step, from the empty history, leads to the unigrams.
        using var chain = new StationaryDistribution(model, states, job);
        for (long unigram = 1; unigram < model.Trie.LevelStart(2); unigram++) states[unigram] = chain.gains[unigram];
        using NativeArray<double> lower = job.Allocate<double>(model.Trie.LevelStart(model.Order - 1));
        using NativeArray<double> refunded = job.Allocate<double>(lower.Length);

        // Small models are solved to the last digit; for a large one, half a percent of the mass changes no perplexity.
        double tolerance = Math.Min(5e-3, model.Trie.NodeCount * 1e-9);
        for (int step = 2; step <= MostSteps; step++)
        {
            job.Progress("Finding the model's marginals");
            // A model of a few repeated sentences cycles; keeping half of the mass in place makes it settle.
            if (chain.Step(lower, refunded, step >= model.Order, step > PlainSteps ? 0.5 : 0) >= tolerance) continue;
            job.Detail($"The marginals settled after {step} steps.");
            break;
        }

        chain.Finish();
        return states;
    }

    public void Dispose()
    {
        foreach (IDisposable array in (IDisposable[])[parents, gains, refunds, backoffs, arriving]) array.Dispose();
    }

    [MethodImpl(Hot.Loop)]
    private void Tabulate(BackoffModel model, Histories histories, int length)
    {
        foreach (long history in histories)
        {
            // A state that ends a sentence says nothing: all of its mass backs off, and is sent on from the unigram.
            bool hasEnded = trie.Word(history) == Vocabulary.End;
            double backoff = length == 0 ? 0 : hasEnded ? 1 : Log10.Power(model.Backoffs[history]);
            backoffs[history] = (float)backoff;
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                parents[node] = history;
                if (hasEnded || trie.Word(node) == Vocabulary.Start) continue;
                model.Probabilities.Prefetch(suffixes[Math.Min(node + 16, trie.NodeCount - 1)]);
                double own = Log10.Power(model.Probabilities[node]);
                double refund = length == 0 ? 0 : backoff * Log10.Power(model.Lower(suffixes, history, node, length));
                if (node < trie.HistoryCount) (gains[node], refunds[node]) = ((float)own, (float)refund);
                else gains[node] = (float)(own - refund);
            }
        }
    }

    // One token on. The top order and the orders below it are independent, and run side by side. Returns how much mass moved.
    private double Step(NativeArray<double> lower, NativeArray<double> refunded, bool hasReachedTop, double inertia)
    {
        // In a bigram model no longer state backs off to the sentence end, so its mass can start anew at once.
        long start = NGramTrie.Unigram(Vocabulary.Start), ended = NGramTrie.Unigram(Vocabulary.End);
        double restarted = trie.Order == 2 ? states[ended] : 0;
        (states[start], states[ended]) = (states[start] + restarted, states[ended] - restarted);
        job.For(2, part =>
        {
            if (part == 0) BackOff(lower, refunded);
            else if (hasReachedTop) SpeakTopOrder();
        });
        (states[start], states[ended]) = (states[start] - restarted, states[ended] + restarted);
        const int Grain = 1 << 17;
        var moved = new double[(states.Length + Grain - 1) / Grain];
        job.For(states.Length, Grain, (begin, end) => moved[begin / Grain] = Arrive(begin, end, lower, refunded, inertia));
        return moved.Sum();
    }

    [MethodImpl(Hot.Loop)]
    private double Arrive(long begin, long end, NativeArray<double> lower, NativeArray<double> refunded, double inertia)
    {
        IntegerArray.Reader from = parents.Unchecked;
        double* mass = states.Pointer, sent = arriving.Pointer, below = lower.Pointer, owed = refunded.Pointer;
        float* gain = gains.Pointer;
        double moved = 0;
        for (long state = begin, owing = refunded.Length; state < end; state++)
        {
            double next = sent[state] + (below[from[state]] * gain[state]) - (state < owing ? owed[state] : 0);
            moved += Math.Abs(next - mass[state]);
            (mass[state], sent[state]) = (next + (inertia * (mass[state] - next)), 0);
        }

        return moved;
    }

    [MethodImpl(Hot.Loop)]
    private void SpeakTopOrder()
    {
        IntegerArray.Reader from = parents.Unchecked, to = suffixes.Unchecked;
        double* source = states.Pointer, target = arriving.Pointer;
        float* gain = gains.Pointer;
        for (long begin = trie.HistoryCount, last = trie.NodeCount - 1; begin <= last; begin += Stretch)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            for (long node = begin, end = Math.Min(begin + Stretch, last + 1); node < end; node++)
            {
                if (node + Lookahead <= last) Bits.Prefetch(target + to[node + Lookahead]);
                target[to[node]] += source[from[node]] * gain[node];
            }
        }
    }

    // Gives each history shorter than the longest its own mass and all that backs off to it, and sums what is to be taken back.
    [MethodImpl(Hot.Loop)]
    private void BackOff(NativeArray<double> lower, NativeArray<double> refunded)
    {
        IntegerArray.Reader from = parents.Unchecked, to = suffixes.Unchecked;
        double* mass = lower.Pointer, own = states.Pointer, owed = refunded.Pointer;
        float* backoff = backoffs.Pointer, refund = refunds.Pointer;
        long start = NGramTrie.Unigram(Vocabulary.Start), end = NGramTrie.Unigram(Vocabulary.End), shorter = lower.Length, all = states.Length;
        for (long state = 0; state < shorter; state++) (mass[state], owed[state]) = (own[state], 0);
        for (long state = all - 1; state >= shorter; state--) mass[to[state]] += own[state] * backoff[state];
        for (long state = shorter - 1; state > 0; state--)
        {
            if (state == end) (mass[start], mass[end]) = (mass[start] + mass[end], 0);
            mass[to[state]] += mass[state] * backoff[state];
        }

        for (long state = trie.LevelStart(2); state < all; state++) owed[to[state]] += mass[from[state]] * refund[state];
    }

    // Sends the states that end a sentence to its start, and rescales against rounding drift.
    [MethodImpl(Hot.Loop)]
    private void Finish()
    {
        double total = 0, ended = 0;
        for (long state = 0; state < states.Length; state++)
        {
            total += states[state] = Math.Max(0, states[state]);
            if (trie.Word(state) == Vocabulary.End) (ended, states[state]) = (ended + states[state], 0);
        }

        states[NGramTrie.Unigram(Vocabulary.Start)] += ended;
        for (long state = 0; state < states.Length; state++) states[state] /= total;
    }
}
