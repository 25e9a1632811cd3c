using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>A pool as numbered pieces, each of which is taken or left whole.</summary>
internal abstract class Candidates
{
    private const int RunLength = 1 << 14;

    public abstract int Count { get; }

    public abstract Vocabulary Vocabulary { get; }

    public abstract double TotalWords { get; }

    public abstract double Words(int candidate);

    /// <summary>Adds the candidate to the one that <paramref name="counts"/> is weighing, and gives its number of tokens.</summary>
    public abstract double Propose(int candidate, SelectedCounts counts, int[] map);

    /// <summary><see cref="SelectedCounts.RoughGain"/> for each token; infinite for a candidate that is not one sentence.</summary>
    public virtual double RoughGain(int candidate, SelectedCounts counts, int[] map) => double.PositiveInfinity;

    /// <summary>Asks the processor for a candidate that will soon be proposed.</summary>
    public virtual void Prefetch(int soon, int later)
    {
    }

    /// <summary>
    /// Cuts an order into runs that are cheap to visit, each as a pool that holds the run and the run's numbers in that pool.
    /// A run's pool is valid until the next is asked for.
    /// </summary>
    public virtual IEnumerable<(Candidates Pool, int[] Order)> Windows(PoolOrder order, Job job) =>
        order.Runs(RunLength).Select(run => (this, run));

    /// <summary>The model of some candidates, as a trigram where the pool allows it.</summary>
    public abstract BackoffModel Estimate(IReadOnlyList<int> chosen, Vocabulary vocabulary, Job job);

    /// <summary>The weighted count of each word id.</summary>
    public abstract double[] CountWords(Job job);

    public double Words(IEnumerable<int> chosen) => chosen.Sum(Words);

    /// <summary>The shortest start of an order that has so many words.</summary>
    public int[] Head(IEnumerable<int> order, double words)
    {
        var head = new List<int>();
        foreach (int candidate in order)
        {
            if (words <= 0) break;
            head.Add(candidate);
            words -= Words(candidate);
        }

        return [.. head];
    }

    /// <summary>Refuses a pool from which nothing could be chosen for a reason.</summary>
    public void RequireSharedWords(SentenceList inDomain, Job job)
    {
        double[] here = CountWords(job), there = inDomain.CountWords(job);
        int[] map = inDomain.Vocabulary.MapTo(Vocabulary);
        for (int word = Vocabulary.FirstWord; word < map.Length; word++)
        {
            if (there[word] > 0 && map[word] != Vocabulary.Unknown && here[map[word]] > 0) return;
        }

        throw NoSharedWords();
    }

    public static LmAdaptException NoSharedWords() => new(
        "NoSharedWords", "The pool shares no word with the in-domain text. Check that both are in the same language, case and encoding; Import-TextCorpus -Normalize makes the case alike.");
}
