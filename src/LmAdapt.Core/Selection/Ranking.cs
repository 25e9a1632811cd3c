using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Orders, samples and cuts the sentences of a pool. An order is an array of sentence numbers, best first.</summary>
internal static class Ranking
{
    /// <summary>The lowest scores that make up <paramref name="fraction"/> of the pool's words, in the pool's order and with their scores.</summary>
    public static SentenceList Lowest(SentenceList pool, NativeArray<double> scores, double fraction, Job job)
    {
        using var order = PoolOrder.Ascending(scores, sign: 1, job);
        var sentences = new TextCandidates(pool, SelectionUnit.Sentence);
        var choice = Choice.Of(sentences.Head(order.Items, WordsOf(pool, fraction)), scores);
        return sentences.View(choice.Taken, choice.Scores);
    }

    /// <summary>Lowest first; ties keep the pool's order.</summary>
    [MethodImpl(Hot.Loop)]
    public static int[] Ascending(double[] scores)
    {
        int[] order = Identity(scores.Length);
        double[] keys = [.. scores];
        Array.Sort(keys, order);
        for (int first = 0, end; first < keys.Length; first = end)
        {
            for (end = first + 1; end < keys.Length && keys[end] == keys[first];) end++;
            if (end - first > 1) Array.Sort(order, first, end - first);
        }

        return order;
    }

    public static int[] Shuffled(int count, SeededRandom random)
    {
        int[] order = Identity(count);
        random.Shuffle<int>(order);
        return order;
    }

    public static long WordsOf(SentenceList pool, double fraction) => (long)Math.Ceiling(pool.WordCount * fraction);

    /// <summary>The shortest start of an order that has <paramref name="words"/> words, or all of it.</summary>
    public static ReadOnlySpan<int> Head(SentenceList pool, ReadOnlySpan<int> order, long words)
    {
        int count = 0;
        while (count < order.Length && words > 0) words -= pool.Words(order[count++]).Length;
        return order.Slice(0, count);
    }

    /// <summary>Some sentences in the pool's order.</summary>
    public static SentenceList View(SentenceList pool, ReadOnlySpan<int> sentences)
    {
        int[] sorted = sentences.ToArray();
        Array.Sort(sorted);
        return pool.Select(sorted);
    }

    [MethodImpl(Hot.Loop)]
    public static int[] Identity(int count)
    {
        var order = new int[count];
        for (int i = 0; i < count; i++) order[i] = i;
        return order;
    }
}
