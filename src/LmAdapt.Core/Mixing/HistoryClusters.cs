using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Weights by history (Niesler and Willett). Histories of each length are merged from the rarest up until a cluster has
/// ten events. Those that are too rare to stand alone and equally frequent stay together, since nothing tells them apart.
/// </summary>
internal static class HistoryClusters
{
    private const int LeastEvents = 10;

    /// <param name="probabilities">For each component, its probability of every token of <paramref name="text"/>.</param>
    public static MixtureWeights Tune(SentenceList text, Vocabulary vocabulary, int order, double[][] probabilities, double[] global, Job job)
    {
        NGramCounts counts = NGramCounter.Count(text.WithWeights(null), order - 1, vocabulary, job);
        counts.FreeValues();
        NGramTrie histories = counts.Trie;
        var sets = new List<double[]> { global };
        int[] setOfHistory = new int[histories.NodeCount], setOfUnseen = new int[order];
        for (int length = 1; length < order; length++)
        {
            job.Progress("Tuning weights by history", (length - 1.0) / (order - 1));
            List<List<IGrouping<long, int>>> clusters = Cluster(Events(text, histories, length));
            setOfUnseen[length] = clusters.Count == 0 ? 0 : sets.Count;
            setOfHistory.AsSpan((int)histories.LevelStart(length), (int)(histories.LevelStart(length + 1) - histories.LevelStart(length))).Fill(setOfUnseen[length]);
            foreach (List<IGrouping<long, int>> cluster in clusters)
            {
                foreach (IGrouping<long, int> history in cluster) setOfHistory[history.Key] = sets.Count;
                sets.Add(ExpectationMaximization.Weights(probabilities, [.. cluster.SelectMany(history => history)], job, prior: global));
            }
        }

        return new([.. sets], histories, setOfHistory, setOfUnseen);
    }

    // The known tokens that have a history of that length, grouped by its node.
    private static IEnumerable<IGrouping<long, int>> Events(SentenceList text, NGramTrie histories, int length)
    {
        int[] map = text.Vocabulary.MapTo(histories.Vocabulary);
        var events = new List<(long History, int Token)>();
        for (int sentence = 0, token = 0; sentence < text.Count; sentence++)
        {
            int[] words = [Vocabulary.Start, .. text.Tokens(sentence).ToArray().Select(word => map[word])];
            for (int at = 1; at < words.Length; at++, token++)
            {
                if (at >= length && words[at] != Vocabulary.Unknown) events.Add((histories.Find(words.AsSpan(at - length, length)), token));
            }
        }

        return events.GroupBy(at => at.History, at => at.Token);
    }

    private static List<List<IGrouping<long, int>>> Cluster(IEnumerable<IGrouping<long, int>> histories)
    {
        var clusters = new List<List<IGrouping<long, int>>>();
        int events = LeastEvents, lastCount = 0;
        foreach (IGrouping<long, int> history in histories.OrderBy(history => history.Count()).ThenBy(history => history.Key))
        {
            int count = history.Count();
            if (events >= LeastEvents && (count > lastCount || count >= LeastEvents))
            {
                clusters.Add([]);
                events = 0;
            }

            clusters[^1].Add(history);
            (events, lastCount) = (events + count, count);
        }

        if (events < LeastEvents && clusters.Count > 1)
        {
            clusters[^2].AddRange(clusters[^1]);
            clusters.RemoveAt(clusters.Count - 1);
        }

        return clusters;
    }
}
