using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// A back-off model seen as an automaton, for the writers of FSTs. A state is a history that makes a difference, and is named by
/// its node in the trie. The prefix and the suffix of a state are states too.
/// </summary>
internal sealed class BackoffAutomaton : IDisposable
{
    public static readonly long Start = NGramTrie.Unigram(Vocabulary.Start);

    // Renormalising leaves noise below this in the log10 back-off weights of histories that nothing follows.
    private const float NegligibleBackoff = 1e-6f;

    private readonly BackoffModel model;
    private readonly IntegerArray suffixes;
    private readonly NativeArray<bool> isState;

    public BackoffAutomaton(WordLabels labels, Job job)
    {
        Labels = labels.WithSuffixes(job);
        model = Labels.Model;
        suffixes = Trie.Suffixes(job);
        isState = job.Allocate<bool>(Math.Max(Trie.HistoryCount, Start + 1));
        MarkStates(job);
    }

    public WordLabels Labels { get; }

    public NGramTrie Trie => model.Trie;

    /// <summary>Every state's node lies below this.</summary>
    public long NodeLimit => isState.Length;

    [MethodImpl(Hot.Inline)]
    public bool IsState(long node) => node < isState.Length && isState[node];

    /// <summary>The state that an n-gram leads to: its longest tail that is one.</summary>
    [MethodImpl(Hot.Inline)]
    public long StateAfter(long node)
    {
        while (!IsState(node)) node = suffixes[node];
        return node;
    }

    public long BackoffState(long state) => suffixes[state];

    public float BackoffCost(long state) => state < Trie.HistoryCount ? ToCost(model.Backoffs[state]) : 0;

    [MethodImpl(Hot.Inline)]
    public float Cost(long node) => ToCost(model.Probabilities[node]);

    /// <summary>The cost of <c>&lt;/s&gt;</c>, or infinity if that is left to backing off.</summary>
    public float FinalCost(long state)
    {
        long end = Trie.FindChild(state, Vocabulary.End);
        return end == NGramTrie.None ? float.PositiveInfinity : Cost(end);
    }

    /// <summary>Replaces the list's content by the n-grams that leave the state as arcs, in the order of their labels.</summary>
    [MethodImpl(Hot.Loop)]
    public void ListArcs(long state, List<LabelledNode> arcs)
    {
        arcs.Clear();
        if (state >= Trie.HistoryCount) return;
        for (long node = Trie.FirstChild(state); node < Trie.EndChild(state); node++)
        {
            int label = Labels[Trie.Word(node)];
            if (label != SymbolTable.NoLabel) arcs.Add(new LabelledNode(label, node));
        }

        arcs.Sort();
    }

    public void Dispose() => isState.Dispose();

    // Subtracted from zero, so that a weight of 1 costs +0 and never -0.
    [MethodImpl(Hot.Inline)]
    private static float ToCost(float log10) => 0 - (float)(log10 * Log10.Ln10);

    [MethodImpl(Hot.Loop)]
    private void MarkStates(Job job)
    {
        isState[NGramTrie.Root] = true;
        isState[Start] = true;
        for (long history = 0; history < Trie.LevelStart(Trie.Order - 1); history++)
        {
            if (history % 65536 == 0) job.Progress("Finding states", (double)history / Trie.HistoryCount);
            if (!isState[history]) continue;
            for (long node = Trie.FirstChild(history); node < Trie.EndChild(history); node++)
            {
                if (Labels[Trie.Word(node)] == SymbolTable.NoLabel) continue;
                bool hasChildren = Trie.FirstChild(node) < Trie.EndChild(node);
                isState[node] = hasChildren || Math.Abs(model.Backoffs[node]) > NegligibleBackoff;
            }
        }

        for (long node = Trie.HistoryCount - 1; node > NGramTrie.Root; node--)
        {
            if (isState[node]) isState[suffixes[node]] = true;
        }
    }
}

/// <summary>An n-gram's node under the label of its last word, by which it is sorted.</summary>
internal readonly record struct LabelledNode(int Label, long Node) : IComparable<LabelledNode>
{
    public int CompareTo(LabelledNode other) => Label.CompareTo(other.Label);
}
