using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// The last stage of every model reader: n-grams in any order become a model, and what the file lacked is made good.
/// A row is an n-gram's word ids, the last one complemented, and then the bits of its probability and its back-off weight.
/// </summary>
internal sealed class ModelAssembly(string path, Vocabulary vocabulary, int order, Job job)
{
    /// <summary>The prefixes of longer n-grams that had no row, and were given their backed-off probabilities.</summary>
    public long FilledPrefixes { get; private set; }

    /// <summary>The rows above the unigrams that repeat an n-gram. The last of each counts.</summary>
    public long Repeats { get; private set; }

    /// <param name="longerRows">The number of rows above the unigrams.</param>
    /// <param name="isRounded">See <see cref="BackoffModel.IsRounded"/>.</param>
    public BackoffModel Build(NativeArray<int> rows, long longerRows, bool isRounded)
    {
        using var sorted = new SortedSequences(rows, areRows: true, order, vocabulary, job);
        NativeArray<float> probabilities = job.Allocate<float>(sorted.NodeCount);
        NativeArray<float> backoffs = job.Allocate<float>(sorted.HistoryCount);
        using NativeArray<bool> isGiven = job.Allocate<bool>(sorted.NodeCount);
        NGramTrie trie = sorted.BuildTrie(new Values(rows, probabilities, backoffs, isGiven));
        FillUnigrams(probabilities, isGiven);

        // Some toolkits give <s> a probability of 1, but it is never predicted.
        long start = NGramTrie.Unigram(Vocabulary.Start);
        var model = new BackoffModel(Path.GetFileName(path), trie, probabilities, backoffs, isNormalized: false)
        {
            IsRounded = isRounded,
            StatedStart = probabilities[start],
        };
        probabilities[start] = Log10.Zero;
        FillPrefixes(model, probabilities, isGiven);
        Repeats = longerRows + FilledPrefixes - (trie.NodeCount - trie.LevelStart(2));
        return model;
    }

    public void WarnOfRepairs()
    {
        if (FilledPrefixes > 0)
        {
            job.Warn($"{path}: {FilledPrefixes} prefixes of longer n-grams are missing, "
                + "and were added with their backed-off probabilities.");
        }

        if (Repeats > 0) job.Warn($"{path}: {Repeats} entries repeat an n-gram. The last of each is used.");
    }

    [MethodImpl(Hot.Loop)]
    private void FillUnigrams(NativeArray<float> probabilities, NativeArray<bool> isGiven)
    {
        for (int word = 0; word < vocabulary.Size; word++)
        {
            if (isGiven[NGramTrie.Unigram(word)]) continue;
            probabilities[NGramTrie.Unigram(word)] = Log10.Zero;
            if (word is not (Vocabulary.Start or Vocabulary.End)) continue;
            job.Warn($"{path}: The model lacks {Vocabulary.Markers[word]}, which was added with probability 0.");
        }
    }

    [MethodImpl(Hot.Loop)]
    private void FillPrefixes(BackoffModel model, NativeArray<float> probabilities, NativeArray<bool> isGiven)
    {
        for (long node = model.Trie.LevelStart(2); node < model.Trie.HistoryCount; node++)
        {
            if (isGiven[node]) continue;
            job.Cancellation.ThrowIfCancellationRequested();
            int[] ngram = model.Trie.NGram(node);
            double lower = model.Log10Probability(ngram.AsSpan(1, ngram.Length - 2), ngram[^1]);
            probabilities[node] = (float)Math.Min(0, model.Backoffs[model.Trie.Parent(node)] + lower);
            FilledPrefixes++;
        }
    }

    private readonly unsafe struct Values(
        NativeArray<int> rows, NativeArray<float> probabilities, NativeArray<float> backoffs, NativeArray<bool> isGiven) : ISequenceSink
    {
        [MethodImpl(Hot.Inline)]
        public void Add(ReadOnlySpan<long> path, long position)
        {
            var payload = (float*)(rows.Pointer + position + path.Length);
            long node = path[^1];
            probabilities[node] = payload[0];
            isGiven[node] = true;
            if (node < backoffs.Length) backoffs[node] = payload[1];
        }
    }
}
