using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>
/// Adds the suffixes that a pruned model lacks: <c>b c</c> where it has <c>a b c</c>. Each gets its backed-off probability
/// and a back-off weight of 1, so no score changes. Decoders that search from the last word backwards need them all.
/// </summary>
internal static class SuffixFilling
{
    private const long Grain = 1 << 16;

    /// <summary>The model as one back-off model that has the suffix of each of its n-grams.</summary>
    public static BackoffModel Complete(LanguageModel source, Job job)
    {
        BackoffModel model = source.ToBackoff(job);
        if (model.Order < 3 || model.Trie.HasAllSuffixes) return model;
        using NativeArray<int> rows = MissingSuffixes(model.Trie, job);
        if (rows.Length == 0) return model;

        using var sorted = new SortedSequences(rows, areRows: true, model.Order - 1, model.Vocabulary, job);
        using NGramTrie missing = sorted.BuildTrie(default(NoValues));
        NGramTrie union = TrieUnion.Of([model.Trie, missing], model.Vocabulary, job, out IntegerArray[] places);
        using IntegerArray oldPlaces = places[0], newPlaces = places[1];
        NativeArray<float> probabilities = job.Allocate<float>(union.NodeCount);
        NativeArray<float> backoffs = job.Allocate<float>(union.HistoryCount);
        ScoreMissing(model, missing, newPlaces, probabilities, job);
        Place(model.Probabilities, oldPlaces, probabilities, job);
        Place(model.Backoffs, oldPlaces, backoffs, job);
        job.Detail(
            $"{model.Name}: {union.NodeCount - model.Trie.NodeCount} missing suffixes were filled in, which changes no score.");
        return new(model.Name, union, probabilities, backoffs, model.IsKnownNormalized)
        {
            IsRounded = model.IsRounded,
            StatedStart = model.StatedStart,
        };
    }

    // A row for every suffix that is longer than its n-gram's longest stored one. Some come more than once.
    [MethodImpl(Hot.Loop)]
    private static NativeArray<int> MissingSuffixes(NGramTrie trie, Job job)
    {
        IntegerArray suffixes = trie.Suffixes(job);
        var rows = new NativeList<int>(job);
        for (int length = 3; length <= trie.Order; length++)
        {
            long oneShorter = trie.LevelStart(length - 1);
            TrieCursor? cursor = null;
            for (long node = trie.LevelStart(length), end = trie.LevelStart(length + 1); node < end; node++)
            {
                if (node % Grain == 0) job.Progress("Looking for missing suffixes", (double)node / trie.NodeCount);
                if (suffixes[node] >= oneShorter) continue;
                cursor ??= new(trie, node);
                ReadOnlySpan<int> words = cursor.MoveTo(node);
                for (int kept = trie.LengthOf(suffixes[node]) + 1; kept < length; kept++)
                {
                    NGramRows.Fill(rows.Append(kept + SortedSequences.RowPayload), words.Slice(length - kept), 0, 0);
                }
            }
        }

        return rows.Finish();
    }

    private static void ScoreMissing(
        BackoffModel model, NGramTrie missing, IntegerArray places, NativeArray<float> probabilities, Job job)
    {
        for (int length = 2; length <= missing.Order; length++)
        {
            long first = missing.LevelStart(length);
            job.For(missing.LevelStart(length + 1) - first, Grain, [MethodImpl(Hot.Loop)] (begin, end) =>
            {
                var cursor = new TrieCursor(missing, first + begin);
                for (long node = first + begin; node < first + end; node++)
                {
                    probabilities[places[node]] = BackedOff(model, cursor.MoveTo(node));
                }
            });
        }
    }

    // Weights are added in single precision from the shortest history up, which gives the very number that KenLM fills in.
    [MethodImpl(Hot.Loop)]
    private static float BackedOff(BackoffModel model, ReadOnlySpan<int> words)
    {
        float probability = model.Probabilities[NGramTrie.Unigram(words[^1])];
        for (int length = 1; length < words.Length; length++)
        {
            long history = model.Trie.Find(words.Slice(words.Length - 1 - length, length));
            if (history == NGramTrie.None) continue;
            long node = model.Trie.FindChild(history, words[^1]);
            probability = node == NGramTrie.None ? (float)(probability + model.Backoffs[history]) : model.Probabilities[node];
        }

        return Math.Min(0, Math.Max(Log10.Zero, probability));
    }

    private static void Place(ScoreArray values, IntegerArray places, NativeArray<float> target, Job job) =>
        job.For(values.Length, Grain, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long node = begin; node < end; node++) target[places[node]] = values[node];
        });

    private readonly struct NoValues : ISequenceSink
    {
        public void Add(ReadOnlySpan<long> path, long position)
        {
        }
    }
}
