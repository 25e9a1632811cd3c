using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;
using static LmAdapt.Formats.ConstArpaHeader;

namespace LmAdapt.Formats;

/// <summary>Writes a G.carpa as <c>arpa-to-const-arpa</c> does. <see cref="ConstArpaReader"/> describes it.</summary>
internal sealed unsafe class ConstArpaWriter : IDisposable
{
    private readonly WordLabels labels;
    private readonly BackoffModel model;
    private readonly NGramTrie trie;
    private readonly ConstArpaHeader header;
    private readonly Job job;

    // For each history, the integers that its state and all its descendants take.
    private readonly NativeArray<long> sizes;
    private readonly List<LabelledNode>[] childrenByLength;
    private readonly List<long> farChildren = [];
    private long position;
    private long statesWritten;

    public ConstArpaWriter(WordLabels labels, ConstArpaHeader header, Job job)
    {
        this.labels = labels;
        this.header = header;
        this.job = job;
        model = labels.Model;
        trie = model.Trie;
        childrenByLength = [.. Enumerable.Range(0, trie.Order + 1).Select(_ => new List<LabelledNode>())];
        sizes = job.Allocate<long>(trie.HistoryCount);
        MeasureStates();
    }

    /// <summary>The furthest that a link can point. Children beyond it are listed in a table of their own.</summary>
    public long LongestDistance { get; init; } = (1 << 30) - 1;

    public void Write(BinaryWriter writer)
    {
        List<LabelledNode> words = ListChildren(NGramTrie.Root, 0);
        var unigrams = new long[words[^1].Label + 1];
        header.Write(writer);
        WriteTags(writer, "<LmStates>");
        WriteInt64(writer, words.Sum(word => SizeOf(word.Node)));
        foreach ((int label, long node) in words)
        {
            unigrams[label] = position + 1;
            WriteState(writer, node, 1);
        }

        WriteTags(writer, "</LmStates> <LmUnigram>");
        WritePositions(writer, unigrams);
        WriteTags(writer, "</LmUnigram> <LmOverflow>");
        WritePositions(writer, farChildren);
        WriteTags(writer, "</LmOverflow> </ConstArpaLm>");
    }

    public void Dispose() => sizes.Dispose();

    private static void WritePositions(BinaryWriter writer, IReadOnlyList<long> positions)
    {
        WriteInt32(writer, positions.Count);
        foreach (long entry in positions) writer.Write(entry);
    }

    [MethodImpl(Hot.Inline)]
    private static float ToNatural(float log10) => (float)(log10 * Log10.Ln10);

    private int LabelOf(int word) => word switch
    {
        Vocabulary.Start => header.Start,
        Vocabulary.End => header.End,
        _ => labels[word],
    };

    // Every unigram has a state. A longer n-gram has one only if it has children or a back-off weight.
    [MethodImpl(Hot.Inline)]
    private long SizeOf(long node)
    {
        if (node < sizes.Length) return sizes[node];
        return trie.Order == 1 ? StateSize : 0;
    }

    [MethodImpl(Hot.Loop)]
    private void MeasureStates()
    {
        for (long history = sizes.Length - 1; history > NGramTrie.Root; history--)
        {
            if (history % 65536 == 0) job.Progress("Measuring states");
            long below = 0;
            for (long node = trie.FirstChild(history); node < trie.EndChild(history); node++)
            {
                if (LabelOf(trie.Word(node)) != SymbolTable.NoLabel) below += ChildSize + SizeOf(node);
            }

            bool needsState = below > 0 || model.Backoffs[history] != 0 || history < trie.LevelStart(2);
            sizes[history] = needsState ? StateSize + below : 0;
        }
    }

    [MethodImpl(Hot.Loop)]
    private List<LabelledNode> ListChildren(long history, int length)
    {
        List<LabelledNode> children = childrenByLength[length];
        children.Clear();
        if (history >= trie.HistoryCount) return children;
        for (long node = trie.FirstChild(history); node < trie.EndChild(history); node++)
        {
            int label = LabelOf(trie.Word(node));
            if (label != SymbolTable.NoLabel) children.Add(new LabelledNode(label, node));
        }

        children.Sort();
        return children;
    }

    [MethodImpl(Hot.Loop)]
    private void WriteState(BinaryWriter writer, long history, int length)
    {
        if (statesWritten++ % 65536 == 0) job.Progress("Writing states", (double)statesWritten / trie.HistoryCount);
        List<LabelledNode> children = ListChildren(history, length);
        writer.Write(ToNatural(model.Probabilities[history]));
        writer.Write(history < trie.HistoryCount ? ToNatural(model.Backoffs[history]) : 0);
        writer.Write(children.Count);

        long state = position;
        position += StateSize + ((long)ChildSize * children.Count);
        long childState = position;
        foreach ((int label, long node) in children)
        {
            long size = SizeOf(node);
            writer.Write(label);
            writer.Write(size == 0 ? LeafLink(node) : StateLink(state, childState));
            childState += size;
        }

        foreach (LabelledNode child in children)
        {
            if (SizeOf(child.Node) > 0) WriteState(writer, child.Node, length + 1);
        }
    }

    private int LeafLink(long node)
    {
        float probability = ToNatural(model.Probabilities[node]);
        return *(int*)&probability & ~1;
    }

    private int StateLink(long state, long childState)
    {
        if (childState - state <= LongestDistance) return (int)((2 * (childState - state)) + 1);
        farChildren.Add(childState + 1);
        return -((2 * (farChildren.Count - 1)) + 1);
    }
}
