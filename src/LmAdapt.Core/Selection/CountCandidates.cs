using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>
/// N-gram counts as a pool. Each token of the counted text is one occurrence of the longest stored n-gram that ends in it;
/// a candidate is some occurrences of one n-gram. Frequent n-grams come in several pieces, so that a part can be taken.
/// </summary>
internal sealed class CountCandidates : Candidates
{
    private const double PiecesOfAll = 1e6;

    private readonly NGramCounts pool;
    private readonly NGramTrie trie;
    private readonly IntegerArray suffixes, parents;
    private readonly NativeArray<(long Node, double Count)> pieces;

    public CountCandidates(NGramCounts pool, Job job)
    {
        (this.pool, trie, suffixes) = (pool, pool.Trie, pool.Trie.Suffixes(job));
        parents = IntegerArray.Allocate(trie.NodeCount, trie.HistoryCount, job);
        using NativeArray<double> longer = job.Allocate<double>(trie.NodeCount);
        for (long history = 0; history < trie.HistoryCount; history++)
        {
            if (history % 65536 == 0) job.Progress("Preparing the counts", (double)history / trie.HistoryCount);
            for (long node = trie.FirstChild(history); node < trie.EndChild(history); node++)
            {
                parents[node] = history;
                longer[suffixes[node]] += pool.Values[node];
            }
        }

        double largest = Math.Ceiling(longer[NGramTrie.Root] / PiecesOfAll), total = 0;
        var found = new NativeList<(long, double)>(job);
        for (long node = 1; node < trie.NodeCount; node++)
        {
            if (node % 65536 == 0) job.Cancellation.ThrowIfCancellationRequested();
            double left = trie.Word(node) == Vocabulary.Start ? 0 : pool.Values[node] - longer[node];
            for (total += Math.Max(0, left); left > 1e-6; left -= largest) found.Add((node, Math.Min(left, largest)));
        }

        (pieces, TotalWords) = (found.Finish(), total);
    }

    public override int Count => checked((int)pieces.Length);

    public override Vocabulary Vocabulary => trie.Vocabulary;

    public override double TotalWords { get; }

    public override double Words(int candidate) => pieces[candidate].Count;

    public override double Propose(int candidate, SelectedCounts counts, int[] map)
    {
        (long node, double count) = pieces[candidate];
        Span<int> ngram = stackalloc int[trie.LengthOf(node)];
        for (int i = ngram.Length - 1; i >= 0; i--, node = parents[node]) ngram[i] = trie.Word(node);
        counts.ProposeLast(ngram, map, count);
        return count;
    }

    public override BackoffModel Estimate(IReadOnlyList<int> chosen, Vocabulary vocabulary, Job job) => Estimator.Estimate(
        View(chosen, job), new() { Order = Math.Min(3, trie.Order), Vocabulary = vocabulary, Smoothing = pool.IsFractional ? Smoothing.WittenBell : default }, job);

    public override double[] CountWords(Job job) => [.. Enumerable.Range(0, Vocabulary.Size).Select(word => pool.Values[NGramTrie.Unigram(word)])];

    /// <summary>The counts of some candidates. Each counts for its suffixes too; a history that was not itself chosen stays with a count of 0.</summary>
    public NGramCounts View(IReadOnlyList<int> chosen, Job job)
    {
        using NativeArray<double> values = job.Allocate<double>(trie.NodeCount);
        using NativeArray<bool> keep = job.Allocate<bool>(trie.NodeCount);
        foreach (int candidate in chosen) values[pieces[candidate].Node] += pieces[candidate].Count;
        for (long node = trie.NodeCount - 1; node > 0; node--)
        {
            if (node % 65536 == 0) job.Progress("Collecting the counts");
            if (values[node] == 0 && !keep[node]) continue;
            keep[node] = keep[parents[node]] = keep[suffixes[node]] = true;
            if (suffixes[node] != NGramTrie.Root) values[suffixes[node]] += values[node];
        }

        values[NGramTrie.Unigram(Vocabulary.Start)] = values[NGramTrie.Unigram(Vocabulary.End)];
        for (int marker = 0; marker < Vocabulary.FirstWord; marker++) keep[NGramTrie.Unigram(marker)] = true;
        NGramTrie kept = trie.Filter(keep, Vocabulary.Where(word => keep[NGramTrie.Unigram(word)]), job, out IntegerArray origins);
        using (origins) return new(kept, values.Gather(origins, kept.NodeCount, job), null, pool.IsFractional);
    }
}
