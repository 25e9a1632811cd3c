using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Formats;

/// <summary>
/// Writes a G.fst of the <c>vector</c> or <c>const</c> type, with each state's arcs in the order of their input labels.
/// </summary>
internal sealed class ArcFstWriter(BackoffAutomaton automaton, FstLayout layout, Job job)
{
    // The properties that the file claims. OpenFst works the others out when it needs them.
    private const ulong Expanded = 0x1;
    private const ulong Mutable = 0x2;
    private const ulong SortedByInput = 0x10000000;

    private readonly List<LabelledNode> ngrams = [];
    private readonly List<FstArc> arcs = [];

    [MethodImpl(Hot.Loop)]
    public void Write(BinaryWriter writer)
    {
        using NativeArray<int> numbers = job.Allocate<int>(automaton.NodeLimit);
        int stateCount = 0;
        foreach (long state in States()) numbers[state] = checked(stateCount++);
        bool isConst = layout.Header.Type == FstHeader.Const;
        FstHeader header = layout.Header with
        {
            Properties = Expanded | SortedByInput | (isConst ? 0 : Mutable),
            Start = numbers[BackoffAutomaton.Start],
            StateCount = stateCount,
            ArcCount = isConst ? States().Sum(state => (long)CountArcs(state)) : 0,
        };

        header.Write(writer);
        if (isConst) WriteConstStates(writer);
        foreach (long state in States())
        {
            ListArcs(state, numbers);
            if (!isConst)
            {
                writer.Write(automaton.FinalCost(state));
                writer.Write((long)arcs.Count);
            }

            foreach (FstArc arc in arcs)
            {
                writer.Write(arc.Input);
                writer.Write(arc.Output);
                writer.Write(arc.Cost);
                writer.Write(arc.Next);
            }
        }
    }

    private IEnumerable<long> States()
    {
        for (long node = 0; node < automaton.NodeLimit; node++)
        {
            if (node % 65536 == 0) job.Progress("Writing states", (double)node / automaton.NodeLimit);
            if (automaton.IsState(node)) yield return node;
        }
    }

    private int CountArcs(long state)
    {
        automaton.ListArcs(state, ngrams);
        return ngrams.Count + (state == NGramTrie.Root ? 0 : 1);
    }

    private void WriteConstStates(BinaryWriter writer)
    {
        uint firstArc = 0;
        foreach (long state in States())
        {
            int arcCount = CountArcs(state);
            int backoffArcs = state == NGramTrie.Root ? 0 : 1;
            writer.Write(automaton.FinalCost(state));
            writer.Write(firstArc);
            writer.Write(arcCount);

            // The arcs without an input label, and those without an output label.
            writer.Write(layout.BackoffLabel == SymbolTable.Epsilon ? backoffArcs : 0);
            writer.Write(backoffArcs);
            firstArc = checked(firstArc + (uint)arcCount);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void ListArcs(long state, NativeArray<int> numbers)
    {
        automaton.ListArcs(state, ngrams);
        arcs.Clear();
        foreach ((int label, long node) in ngrams)
        {
            int input = layout.InputLabels?[label] ?? label;
            arcs.Add(new FstArc(input, label, automaton.Cost(node), numbers[automaton.StateAfter(node)]));
        }

        if (state != NGramTrie.Root)
        {
            int lower = numbers[automaton.BackoffState(state)];
            arcs.Add(new FstArc(layout.BackoffLabel, SymbolTable.Epsilon, automaton.BackoffCost(state), lower));
        }

        arcs.Sort(static (a, b) => (a.Input, a.Output).CompareTo((b.Input, b.Output)));
    }
}
