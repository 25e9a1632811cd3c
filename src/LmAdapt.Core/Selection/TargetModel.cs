using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>
/// The in-domain model P as relative-entropy selection needs it. After each history it tells apart some outcomes: each
/// stored word, numbered as its node, and "any other word", numbered <see cref="Remainder"/>. The model must store the
/// suffix of every n-gram, as estimated models do.
/// </summary>
internal sealed class TargetModel
{
    private readonly Link[] links;
    private readonly int shift;

    public TargetModel(BackoffModel model, Job job)
    {
        NGramTrie trie = model.Trie;
        (Model, Nodes, Histories) = (model, checked((int)trie.NodeCount), (int)trie.HistoryCount);
        (Suffix, History) = (new int[Nodes], new int[Nodes + Histories]);
        (Probability, Use, Reach) = (new double[History.Length], new double[History.Length], new double[Histories]);
        int bits = Bits.Needed(2L * (Nodes - trie.LevelStart(2)) + 1);
        (links, shift) = (new Link[1 << bits], 64 - bits);
        IntegerArray suffixes = trie.Suffixes(job);
        for (int history = 0; history < Histories; history++)
        {
            double left = 1;
            for (int node = (int)trie.FirstChild(history); node < trie.EndChild(history); node++)
            {
                (Suffix[node], History[node]) = ((int)suffixes[node], history);
                left -= Probability[node] = trie.Word(node) == Vocabulary.Start ? 0 : Log10.Power(model.Probabilities[node]);
                if (history != NGramTrie.Root) links[Place(history, trie.Word(node))] = new(Key(history, trie.Word(node)), node);
            }

            (History[Remainder(history)], Probability[Remainder(history)]) = (history, history == NGramTrie.Root ? 0 : Math.Max(0, left));
        }

        FindUse(job);
    }

    public BackoffModel Model { get; }

    public int Nodes { get; }

    public int Histories { get; }

    /// <summary>Each node without its oldest word.</summary>
    public int[] Suffix { get; }

    /// <summary>The history of each outcome.</summary>
    public int[] History { get; }

    /// <summary>The probability of each outcome after its history.</summary>
    public double[] Probability { get; }

    /// <summary>The share of P's own tokens whose look-up ends at a node, or passes through a remainder.</summary>
    public double[] Use { get; }

    /// <summary>The share of P's own tokens whose look-up reaches a history.</summary>
    public double[] Reach { get; }

    /// <summary>The history at the start of a sentence.</summary>
    public int Start => Histories > 1 ? (int)NGramTrie.Unigram(Vocabulary.Start) : 0;

    [MethodImpl(Hot.Inline)]
    public int Remainder(int history) => Nodes + history;

    /// <summary>The node of a word after a history that is not empty, or 0. A hash table finds it several times as fast as the trie.</summary>
    [MethodImpl(Hot.Inline)]
    public int Child(int history, int word) => links[Place(history, word)].Node;

    [MethodImpl(Hot.Inline)]
    private static ulong Key(int history, int word) => ((ulong)history << 32) | (uint)word;

    [MethodImpl(Hot.Inline)]
    private int Place(int history, int word)
    {
        ulong key = Key(history, word);
        int at = (int)((key * 0x9E3779B97F4A7C15) >> shift);
        while (links[at].Key != key && links[at].Key != 0) at = (at + 1) & (links.Length - 1);
        return at;
    }

    // A history hands its flow, times its back-off weight, to its suffix, which must not use it on the words stored above.
    private void FindUse(Job job)
    {
        using NativeArray<double> states = StationaryDistribution.OfStates(Model, job);
        double[] flow = states.ToArray();
        for (int history = Histories - 1; history >= 0; history--)
        {
            double handed = history == NGramTrie.Root ? 0 : flow[history] * Log10.Power(Model.Backoffs[history]);
            flow[Suffix[history]] += handed;
            Reach[history] = Use[Remainder(history)] = flow[history] * Probability[Remainder(history)];
            for (long node = Model.Trie.FirstChild(history); node < Model.Trie.EndChild(history); node++)
            {
                Reach[history] += Use[node] += flow[history] * Probability[node];
                Use[Suffix[node]] -= handed * Probability[Suffix[node]];
            }
        }
    }

    private readonly record struct Link(ulong Key, int Node);
}
