using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Adaptation;

/// <summary>Stolcke's relative-entropy pruning. Every unigram stays, and so does the prefix of each n-gram that stays.</summary>
internal static class Pruning
{
    /// <summary>Drops the n-grams whose loss, each alone, raises the model's own perplexity by less than the share <paramref name="threshold"/>.</summary>
    public static BackoffModel ToThreshold(LanguageModel source, double threshold, Job job, bool refit = true)
    {
        BackoffModel model = BackoffModel.Prepare(source, job);
        using NativeArray<double> states = StationaryDistribution.OfStates(model, job);
        using NativeArray<float> ranks = Ranks(model, states, job);
        return Cut(model, ranks, (float)Math.Log(1 + threshold), long.MaxValue, refit ? states : null, job);
    }

    /// <summary>Keeps <paramref name="size"/> n-grams of all orders together.</summary>
    public static BackoffModel ToSize(LanguageModel source, long size, Job job, bool refit = true)
    {
        BackoffModel model = BackoffModel.Prepare(source, job);
        RequireRoom(model.Vocabulary.Count, size);
        if (size >= model.NGramCount.Sum()) return model;
        using var ranking = new Ranking(model, job);
        return ranking.Keep(size, refit);
    }

    /// <summary>The pruned model under a name that tells it from its source and from other prunings, if anything was dropped.</summary>
    public static BackoffModel Label(BackoffModel pruned, LanguageModel source, Job job)
    {
        long size = pruned.NGramCount.Sum();
        if (size == BackoffModel.Prepare(source, job).NGramCount.Sum()) return pruned;
        return pruned.Named(FormattableString.Invariant($"{source.Name}, pruned to {size} n-grams"));
    }

    public static void RequireRoom(long words, long size)
    {
        if (size >= words) return;
        throw new LmAdaptException(
            "SizeBelowVocabulary",
            FormattableString.Invariant($"The model's {words} words alone are more than {size} n-grams. Raise -MaxNGram, or drop words with Limit-LanguageModel."));
    }

    /// <summary>For each n-gram above the unigrams, the relative entropy in nats between the model and the model without it.</summary>
    public static NativeArray<float> Losses(BackoffModel model, NativeArray<double> states, Job job)
    {
        NGramTrie trie = model.Trie;
        IntegerArray suffixes = trie.Suffixes(job);

        // p(h) is the true marginal: Kneser-Ney's lower orders are no estimate of it.
        using NativeArray<double> shares = job.Allocate<double>(states.Length);
        for (long history = trie.HistoryCount - 1; history > NGramTrie.Root; history--)
        {
            shares[history] += states[history];
            shares[suffixes[history]] += shares[history];
        }

        NativeArray<float> losses = job.Allocate<float>(trie.NodeCount);
        for (int level = 1; level < trie.Order; level++)
        {
            int length = level;
            job.Progress("Weighing n-grams", (double)length / trie.Order);
            trie.SweepBySuffix(length, suffixes, job, histories =>
            {
                foreach (long history in histories) Weigh(model, suffixes, history, length, Math.Max(0, shares[history]), losses);
            });
        }

        return losses;
    }

    // D = p(h)·[p(w|h)·ln(p(w|h) / (bo'(h)·p(w|h'))) + left(h)·ln(bo(h)/bo'(h))], where bo' is the weight without hw.
    [MethodImpl(Hot.Loop)]
    private static void Weigh(BackoffModel model, IntegerArray suffixes, long history, int length, double share, NativeArray<float> losses)
    {
        long first = model.Trie.FirstChild(history), end = model.Trie.EndChild(history);
        double room = 1;
        for (long node = first; node < end; node++) room -= Log10.Power(model.Lower(suffixes, history, node, length));
        room = Math.Max(0, room);
        double backoff = model.Backoffs[history], left = Log10.Power(backoff) * room;
        for (long node = first; node < end; node++)
        {
            double own = model.Probabilities[node], lower = model.Lower(suffixes, history, node, length), probability = Log10.Power(own);
            double widened = Log10.Of(left + probability) - Log10.Of(room + Log10.Power(lower));
            double loss = share * Log10.Ln10 * ((probability * (own - widened - lower)) + (left * (backoff - widened)));
            losses[node] = loss > 0 ? (float)loss : 0;
        }
    }

    // An n-gram ranks as high as any that needs it.
    [MethodImpl(Hot.Loop)]
    private static NativeArray<float> Ranks(BackoffModel model, NativeArray<double> states, Job job)
    {
        NGramTrie trie = model.Trie;
        NativeArray<float> ranks = Losses(model, states, job);
        for (long history = trie.HistoryCount - 1; history > NGramTrie.Root; history--)
        {
            if (history % 65536 == 0) job.Progress("Ranking n-grams");
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                if (ranks[node] > ranks[history]) ranks[history] = ranks[node];
            }
        }

        return ranks;
    }

    // Radix selection, as floats that are not negative order like their bits: the lowest rank that stays, and how many of that rank do.
    [MethodImpl(Hot.Loop)]
    private static unsafe (float Least, long Ties) Select(NativeArray<float> ranks, long first, long room, Job job)
    {
        uint found = 0;
        for (int shift = 16; shift >= 0; shift -= 16)
        {
            job.Progress("Ranking n-grams");
            var counts = new long[1 << 16];
            for (long node = first; node < ranks.Length; node++)
            {
                float rank = ranks[node];
                uint bits = *(uint*)&rank;
                if (shift > 0 || bits >> 16 == found >> 16) counts[(bits >> shift) & 0xFFFF]++;
            }

            uint digit = 0xFFFF;
            for (; counts[digit] <= room; digit--) room -= counts[digit];
            found |= digit << shift;
        }

        return (*(float*)&found, room);
    }

    // Ties go to the shorter n-grams, which come first, so none loses its prefix.
    [MethodImpl(Hot.Loop)]
    private static BackoffModel Cut(BackoffModel model, NativeArray<float> ranks, float least, long ties, NativeArray<double>? states, Job job)
    {
        using NativeArray<bool> keep = job.Allocate<bool>(ranks.Length);
        for (long node = model.Trie.LevelStart(2); node < ranks.Length; node++)
        {
            bool isKeptTie = ranks[node] == least && ties > 0;
            if (isKeptTie) ties--;
            keep[node] = ranks[node] > least || isKeptTie;
        }

        NGramTrie kept = model.Trie.Filter(keep, model.Vocabulary, job, out IntegerArray origins);
        using (origins)
        {
            if (kept.NodeCount == model.Trie.NodeCount) return model;
            BackoffModel pruned = BackoffSolver.Solve(model.Name, kept, WordEditing.Gather(model.Probabilities, origins, kept.NodeCount, job), job);
            return states is null ? pruned : PruningRefit.Apply(model, states, pruned, origins, job);
        }
    }

    /// <summary>A normalised model's n-grams in the order of their worth, from which models of any size can be cut.</summary>
    internal sealed class Ranking : IDisposable
    {
        private readonly BackoffModel model;
        private readonly NativeArray<double> states;
        private readonly NativeArray<float> ranks;
        private readonly Job job;

        public Ranking(BackoffModel model, Job job)
        {
            this.model = model;
            this.job = job;
            states = StationaryDistribution.OfStates(model, job);
            ranks = Ranks(model, states, job);
        }

        /// <param name="size">The n-grams to keep: at least the words, and fewer than all.</param>
        public BackoffModel Keep(long size, bool refit)
        {
            (float least, long ties) = Select(ranks, model.Trie.LevelStart(2), size - model.Vocabulary.Count, job);
            return Cut(model, ranks, least, ties, refit ? states : null, job);
        }

        public void Dispose()
        {
            states.Dispose();
            ranks.Dispose();
        }
    }
}
