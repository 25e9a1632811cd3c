using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>Counts n-grams by sorting. Text too large for the memory limit is counted in sorted runs, which spill to disk and are merged.</summary>
internal static class NGramCounter
{
    // A token takes 17 bytes while its run is sorted; the rest of the limit is for the run's own counts.
    private const int LimitBytesPerToken = 80;

    /// <summary>With no <paramref name="vocabulary"/>, the words of the text are the vocabulary. A sentence of weight 0 is left out.</summary>
    public static NGramCounts Count(SentenceList text, int order, Vocabulary? vocabulary, Job job)
    {
        RequireOrder(order);
        if (text.Weights is { } weights && weights.Contains(0)) text = text.Select([.. Enumerable.Range(0, text.Count).Where(i => weights[i] > 0)]);
        if (text.Count == 0) throw CorpusReader.Empty(null);
        vocabulary ??= VocabularyOf(text, job);
        int[] map = text.Vocabulary.MapTo(vocabulary);
        int[] bounds = text.Batches(Math.Max(job.Workspace.Limit / LimitBytesPerToken, vocabulary.Size));
        var runs = new List<NGramCounts>();
        for (int run = 0; run + 1 < bounds.Length; run++)
        {
            job.Progress("Counting n-grams", (double)bounds[run] / text.Count);
            runs.Add(CountRun(text, bounds[run], bounds[run + 1], map, order, vocabulary, job));
        }

        if (runs.Count == 1) return runs[0];
        job.Detail($"Merging {runs.Count} sorted runs.");
        NGramCounts merged = NGramCounts.Merge(runs, job);
        foreach (NGramCounts run in runs)
        {
            run.FreeValues();
            run.Trie.Dispose();
        }

        return merged;
    }

    /// <summary>Whether the text has no weights and is sorted in one run, so that <see cref="CountPlain"/> takes it.</summary>
    public static bool IsPlain(SentenceList text, Job job) =>
        text is { Weights: null, Count: > 0 } && text.TokenCount <= Math.Min(job.Workspace.Limit / LimitBytesPerToken, int.MaxValue);

    /// <summary>As <see cref="Count"/>, in half the memory.</summary>
    /// <param name="freesText">Whether nobody will use the text again, so that its memory can go before the sort.</param>
    public static (NGramTrie Trie, NativeArray<uint> Counts) CountPlain(
        SentenceList text, int order, Vocabulary? vocabulary, bool freesText, Job job)
    {
        RequireOrder(order);
        vocabulary ??= VocabularyOf(text, job);
        job.Progress("Counting n-grams", 0);
        using NativeArray<int> tokens = MarkedTokens(text, 0, text.Count, text.Vocabulary.MapTo(vocabulary), job);
        if (freesText) text.Store.Free();
        using var sorted = new SortedSequences(tokens, areRows: false, order, vocabulary, job);
        NativeArray<uint> counts = job.Allocate<uint>(sorted.NodeCount);
        return (sorted.BuildTrie(new PlainTally(counts)), counts);
    }

    private static void RequireOrder(int order)
    {
        if (order is >= 1 and <= NGramTrie.MaxOrder) return;
        throw new LmAdaptException("InvalidOrder", $"The order must be from 1 to {NGramTrie.MaxOrder}.");
    }

    private static Vocabulary VocabularyOf(SentenceList text, Job job)
    {
        if (text.IsWholeStore) return text.Vocabulary;
        double[] counts = text.CountWords(job);
        return text.Vocabulary.Where(id => counts[id] > 0);
    }

    private static NGramCounts CountRun(SentenceList text, int first, int end, int[] map, int order, Vocabulary vocabulary, Job job)
    {
        using NativeArray<int> tokens = MarkedTokens(text, first, end, map, job);
        using NativeArray<float>? weights = text.Weights is null ? null : TokenWeights(text, first, end, tokens.Length, job);
        using var sorted = new SortedSequences(tokens, areRows: false, order, vocabulary, job);
        bool isFractional = text.Weights?.Any(weight => weight != Math.Floor(weight)) ?? false;
        NativeArray<double> values = job.Allocate<double>(sorted.NodeCount);
        NativeArray<CountDistribution>? distributions = isFractional && text.Weights!.All(weight => weight <= 1)
            ? job.Allocate<CountDistribution>(sorted.NodeCount) : null;
        return new(sorted.BuildTrie(new Tally(values, distributions, weights)), values, distributions, isFractional);
    }

    // The sentences as SortedSequences takes them: each with its start, and with its end complemented.
    private static NativeArray<int> MarkedTokens(SentenceList text, int first, int end, int[] map, Job job)
    {
        const int Grain = 1 << 13;
        long[] starts = SliceStarts(text, first, end, Grain);
        NativeArray<int> tokens = job.AllocateScratch<int>(starts[^1]);
        job.For(end - first, Grain, [MethodImpl(Hot.Loop)] (from, to) =>
        {
            long at = starts[from / Grain];
            for (int sentence = first + (int)from; sentence < first + to; sentence++)
            {
                ReadOnlySpan<int> words = text.Words(sentence);
                Span<int> target = tokens.Slice(at, words.Length + 2);
                target[0] = Vocabulary.Start;
                for (int i = 0; i < words.Length; i++) target[i + 1] = map[words[i]];
                target[words.Length + 1] = ~Vocabulary.End;
                at += target.Length;
            }
        });
        return tokens;
    }

    [MethodImpl(Hot.Loop)]
    private static NativeArray<float> TokenWeights(SentenceList text, int first, int end, long count, Job job)
    {
        NativeArray<float> weights = job.AllocateScratch<float>(count);
        long at = 0;
        for (int sentence = first; sentence < end; sentence++)
        {
            int length = text.Tokens(sentence).Length + 1;
            weights.Slice(at, length).Fill((float)text.Weight(sentence));
            at += length;
        }

        return weights;
    }

    // Where every grain-th sentence starts among the run's tokens, and then their number.
    [MethodImpl(Hot.Loop)]
    private static long[] SliceStarts(SentenceList text, int first, int end, int grain)
    {
        var starts = new long[((end - first + grain - 1) / grain) + 1];
        long count = 0;
        for (int sentence = first; sentence < end; sentence++) starts[((sentence - first) / grain) + 1] = count += text.Tokens(sentence).Length + 1;
        return starts;
    }

    private readonly struct PlainTally(NativeArray<uint> counts) : ISequenceSink
    {
        [MethodImpl(Hot.Inline)]
        public void Add(ReadOnlySpan<long> path, long position)
        {
            foreach (long node in path) counts[node]++;
        }
    }

    private readonly struct Tally(NativeArray<double> values, NativeArray<CountDistribution>? distributions, NativeArray<float>? weights) : ISequenceSink
    {
        [MethodImpl(Hot.Inline)]
        public void Add(ReadOnlySpan<long> path, long position)
        {
            float weight = weights is null ? 1 : weights[position];
            foreach (long node in path) values[node] += weight;
            if (distributions is null) return;
            foreach (long node in path) distributions[node] += CountDistribution.OfOccurrence(weight);
        }
    }
}
