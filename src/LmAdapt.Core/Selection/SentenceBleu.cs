using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>
/// BLEU of one sentence with all in-domain sentences as its references, which takes linear time. Matches are clipped to
/// the most that one reference has, and the precisions above unigrams get 1 added to both of their counts.
/// </summary>
internal sealed class SentenceBleu
{
    private readonly NGramTrie trie;
    private readonly double[] most;
    private readonly int[] lengths;

    private SentenceBleu(SentenceList references, int order, Job job)
    {
        trie = NGramCounter.Count(references.WithWeights(null), order, null, job).Trie;
        most = new double[trie.NodeCount];
        lengths = [.. Enumerable.Range(0, references.Count).Select(i => references.Words(i).Length).Distinct().OrderBy(length => length)];
        int[] map = references.Vocabulary.MapTo(trie.Vocabulary);
        var found = new Tally(most.Length);
        for (int i = 0; i < references.Count; i++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Find(references.Words(i), map, found);
            foreach (int node in found.Touched) most[node] = Math.Max(most[node], found[node]);
        }
    }

    /// <summary>From 0 to 1 for each sentence of the pool: the higher, the more alike.</summary>
    public static NativeArray<double> Score(SentenceList pool, SentenceList references, int order, Job job)
    {
        var bleu = new SentenceBleu(references, order, job);
        int[] map = pool.Vocabulary.MapTo(bleu.trie.Vocabulary);
        NativeArray<double> scores = job.Allocate<double>(pool.Count);
        job.For(pool.Count, 1 << 15, (begin, end) =>
        {
            job.Progress("Scoring", (double)begin / pool.Count);
            var found = new Tally(bleu.most.Length);
            for (int i = (int)begin; i < end; i++) scores[i] = bleu.Score(pool.Words(i), map, found);
        });
        return scores;
    }

    [MethodImpl(Hot.Loop)]
    private double Score(ReadOnlySpan<int> words, int[] map, Tally found)
    {
        Find(words, map, found);
        Span<double> matches = stackalloc double[trie.Order + 1];
        foreach (int node in found.Touched) matches[trie.LengthOf(node)] += Math.Min(found[node], most[node]);
        if (matches[1] == 0) return 0;
        double log10 = Log10.Of(matches[1] / words.Length);
        for (int n = 2; n <= trie.Order; n++) log10 += Log10.Of((matches[n] + 1) / (Math.Max(0, words.Length - n + 1) + 1));
        double brevity = Math.Min(0, 1 - ((double)NearestLength(words.Length) / words.Length));
        return Log10.Power((log10 / trie.Order) + (brevity / Log10.Ln10));
    }

    // Of two that are equally near, the shorter.
    private int NearestLength(int length)
    {
        int at = Array.BinarySearch(lengths, length);
        if (at >= 0) return length;
        int shorter = lengths[Math.Max(0, ~at - 1)], longer = lengths[Math.Min(lengths.Length - 1, ~at)];
        return length - shorter <= longer - length ? shorter : longer;
    }

    [MethodImpl(Hot.Loop)]
    private void Find(ReadOnlySpan<int> words, int[] map, Tally found)
    {
        found.Clear();
        for (int start = 0; start < words.Length; start++)
        {
            long node = NGramTrie.Root;
            for (int i = start; i < words.Length && map[words[i]] != Vocabulary.Unknown && (node = trie.FindChild(node, map[words[i]])) != NGramTrie.None; i++)
            {
                found.Add((int)node, 1);
            }
        }
    }
}
