using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Formats;

/// <summary>Writes OpenFst's <c>ngram</c> type, as <c>fstconvert</c> does. <see cref="NGramFstReader"/> describes it.</summary>
internal sealed class NGramFstWriter
{
    // What OpenFst claims for every file of this type: a deterministic, sorted, connected acceptor with epsilons and cycles.
    private const ulong Properties = 0x25A555550001;

    private readonly BackoffAutomaton automaton;
    private readonly Job job;
    private readonly List<LabelledNode> arcs = [];

    // For each state in the file's order: its node, its oldest word's label, and its number of children in the tree of suffixes.
    private readonly List<long> states = [NGramTrie.Root];
    private readonly List<int> oldestLabels = [SymbolTable.NoLabel];
    private readonly List<int> childCounts = [0];

    public NGramFstWriter(BackoffAutomaton automaton, Job job)
    {
        this.automaton = automaton;
        this.job = job;
        NumberStates();
    }

    [MethodImpl(Hot.Loop)]
    public void Write(BinaryWriter writer, FstHeader layout)
    {
        var labels = new NativeList<int>(job);
        var costs = new NativeList<float>(job);
        var arcCounts = new int[states.Count];
        for (int state = 0; state < states.Count; state++)
        {
            if (state % 65536 == 0) job.Progress("Writing states", (double)state / states.Count);
            automaton.ListArcs(states[state], arcs);
            arcCounts[state] = arcs.Count;
            foreach ((int label, long node) in arcs)
            {
                labels.Add(label);
                costs.Add(automaton.Cost(node));
            }
        }

        using NativeArray<int> arcLabels = labels.Finish();
        using NativeArray<float> arcCosts = costs.Finish();
        float[] finalCosts = [.. states.Select(automaton.FinalCost)];
        (layout with { Properties = Properties, Start = 1, StateCount = states.Count }).Write(writer);
        writer.Write((long)states.Count);
        writer.Write(arcLabels.Length);
        writer.Write(finalCosts.LongCount(IsFinal));
        WriteBits(writer, Unary(childCounts.Prepend(1)));
        WriteBits(writer, Unary(arcCounts.Prepend(0)));
        WriteBits(writer, finalCosts.Select(IsFinal));

        // Three of the arrays end in a spare zero.
        foreach (int label in oldestLabels.Append(0)) writer.Write(label);
        for (long arc = 0; arc < arcLabels.Length; arc++) writer.Write(arcLabels[arc]);
        writer.Write(float.PositiveInfinity);
        foreach (float cost in states.Skip(1).Select(automaton.BackoffCost).Append(0)) writer.Write(cost);
        foreach (float cost in finalCosts.Where(IsFinal)) writer.Write(cost);
        for (long arc = 0; arc < arcCosts.Length; arc++) writer.Write(arcCosts[arc]);
        writer.Write(0f);
    }

    private static bool IsFinal(float finalCost) => !float.IsPositiveInfinity(finalCost);

    private static IEnumerable<bool> Unary(IEnumerable<int> counts)
    {
        foreach (int count in counts)
        {
            for (int i = 0; i < count; i++) yield return true;
            yield return false;
        }
    }

    private static void WriteBits(BinaryWriter writer, IEnumerable<bool> bits)
    {
        ulong word = 0;
        int used = 0;
        foreach (bool bit in bits)
        {
            if (bit) word |= 1UL << used;
            if (++used < 64) continue;
            writer.Write(word);
            word = 0;
            used = 0;
        }

        if (used > 0) writer.Write(word);
    }

    // Histories of one length are sorted by the number of their suffix, and then by their oldest word, with <s> as 0.
    [MethodImpl(Hot.Loop)]
    private void NumberStates()
    {
        using NativeArray<int> numbers = job.Allocate<int>(automaton.NodeLimit);
        for (int first = 0; first < states.Count;)
        {
            job.Progress("Numbering states");
            List<(long Key, long Node)> longer = LongerStates(first, numbers);
            longer.Sort(static (a, b) => a.Key.CompareTo(b.Key));
            first = states.Count;
            foreach ((long key, long node) in longer)
            {
                numbers[node] = states.Count;
                states.Add(node);
                oldestLabels.Add((int)key);
                childCounts.Add(0);
                childCounts[(int)(key >> 32)]++;
            }
        }
    }

    // The states that extend those from "first" on by one word, each with the two numbers to sort by in one key.
    [MethodImpl(Hot.Loop)]
    private List<(long Key, long Node)> LongerStates(int first, NativeArray<int> numbers)
    {
        var longer = new List<(long, long)>();
        if (first == 0) longer.Add((SymbolTable.Epsilon, BackoffAutomaton.Start));
        for (int prefix = first; prefix < states.Count; prefix++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            automaton.ListArcs(states[prefix], arcs);
            foreach ((int label, long node) in arcs)
            {
                if (!automaton.IsState(node)) continue;
                long suffix = numbers[automaton.BackoffState(node)];
                int oldest = prefix == 0 ? label : oldestLabels[prefix];
                longer.Add(((suffix << 32) + oldest, node));
            }
        }

        return longer;
    }
}
