using System.Runtime.CompilerServices;
using LmAdapt.Counting;

namespace LmAdapt.Adaptation;

/// <summary>
/// The <see cref="HistoryScores"/> of some histories that share their suffix. They lie far apart in every array, so each step is
/// taken for all of them before the next, which lets the cache misses overlap. One object serves batch after batch.
/// </summary>
internal sealed class HistoryBatch
{
    private const int MostHistories = 64;

    // A batch takes no further history once it has this many rows.
    private const int EnoughRows = 512;

    private readonly NGramTrie union;
    private readonly int width;
    private readonly long[] histories = new long[MostHistories];
    private readonly long[] firstChildren = new long[MostHistories];
    private readonly int[] firstRows = new int[MostHistories + 1];
    private readonly int[] contexts;
    private readonly ScoreColumn[] columns;

    // For each word, its row plus 1 in the history that is on offer.
    private readonly int[] rowOfWord;

    private int[] words = [];
    private int[] suffixRows = [];
    private double[] cells = [];
    private int offered;
    private HistoryBatch? suffixes;

    public HistoryBatch(NGramTrie union, int components)
    {
        this.union = union;
        width = components + 1;
        contexts = new int[MostHistories * union.Order];
        columns = new ScoreColumn[MostHistories * width];
        rowOfWord = new int[union.Vocabulary.Size];
    }

    /// <summary>The histories' nodes in the union.</summary>
    public ReadOnlySpan<long> Histories => histories.AsSpan(0, Count);

    public int Count { get; private set; }

    public HistoryScores this[int index]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            int first = firstRows[index];
            int rows = firstRows[index + 1] - first;
            return new(words.AsSpan(first, rows), cells.AsSpan(first * width, rows * width), columns.AsSpan(index * width, width));
        }
    }

    /// <summary>The node of the n-gram in a history's first row.</summary>
    public long FirstChild(int index) => firstChildren[index];

    /// <summary>A history's words, oldest first.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<int> Context(int index) => contexts.AsSpan(index * union.Order, union.LengthOf(histories[index]));

    /// <summary>Starts a batch of the empty history alone, with cells of 0.</summary>
    public void OpenRoot()
    {
        histories[0] = NGramTrie.Root;
        ReadWords(1);
    }

    /// <summary>
    /// Starts a batch of the first <see cref="Count"/> histories at some places, whose suffix <paramref name="shorter"/> has on offer.
    /// Each gets what that suffix gives the same words, which is right for a component that lacks the history.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Open(SuffixTree tree, ChildRange places, HistoryBatch shorter)
    {
        suffixes = shorter;
        int most = (int)Math.Min(MostHistories, places.Count);
        for (int index = 0; index < most; index++)
        {
            histories[index] = tree[places.First + index];
            union.PrefetchChildren(histories[index]);
        }

        ReadWords(most);
        Spell(tree, places.First, shorter.Context(shorter.offered));
        InheritColumns(shorter[shorter.offered].Columns);
        InheritCells(shorter);
    }

    /// <summary>Lets longer histories open from one of these.</summary>
    [MethodImpl(Hot.Loop)]
    public void Offer(int index)
    {
        offered = index;
        for (int row = firstRows[index]; row < firstRows[index + 1]; row++) rowOfWord[words[row]] = row + 1;
    }

    /// <summary>Ends an <see cref="Offer"/>, which must be done before the next.</summary>
    [MethodImpl(Hot.Loop)]
    public void Withdraw()
    {
        foreach (int word in this[offered].Words) rowOfWord[word] = 0;
    }

    [MethodImpl(Hot.Loop)]
    private void ReadWords(int mostHistories)
    {
        int rows = 0;
        for (Count = 0; Count < mostHistories && rows < EnoughRows; Count++)
        {
            ChildRange children = union.Children(histories[Count]);
            union.PrefetchWord(children.First);
            rows += (int)children.Count;
            firstChildren[Count] = children.First;
            firstRows[Count + 1] = rows;
        }

        if (words.Length < rows) Grow(rows + (rows / 2));
        for (int index = 0; index < Count; index++)
        {
            long node = firstChildren[index];
            for (int row = firstRows[index]; row < firstRows[index + 1]; row++) words[row] = union.Word(node++);
        }
    }

    private void Grow(int rows)
    {
        words = new int[rows];
        suffixRows = new int[rows];
        cells = new double[rows * width];
    }

    [MethodImpl(Hot.Loop)]
    private void Spell(SuffixTree tree, long firstPlace, ReadOnlySpan<int> suffix)
    {
        for (int index = 0; index < Count; index++)
        {
            Span<int> context = Context(index);
            tree.SpellParent(firstPlace + index, context.Slice(0, context.Length - 1));
            context[^1] = suffix.IsEmpty ? union.Word(histories[index]) : suffix[^1];
        }
    }

    [MethodImpl(Hot.Loop)]
    private void InheritColumns(ReadOnlySpan<ScoreColumn> shorter)
    {
        for (int index = 0; index < Count; index++)
        {
            for (int k = 0; k < shorter.Length; k++) columns[(index * width) + k] = new(Backoff: 1, shorter[k].Sum, shorter[k].Odds);
        }
    }

    [MethodImpl(Hot.Loop)]
    private unsafe void InheritCells(HistoryBatch shorter)
    {
        int rows = firstRows[Count];
        fixed (double* source = shorter.cells)
        {
            for (int row = 0; row < rows; row++)
            {
                suffixRows[row] = shorter.rowOfWord[words[row]] - 1;
                Bits.Prefetch(source + (suffixRows[row] * width));
                Bits.Prefetch(source + (suffixRows[row] * width) + width - 1);
            }
        }

        for (int row = 0; row < rows; row++) shorter.Copy(words[row], suffixRows[row], cells.AsSpan(row * width, width));
    }

    // Gives the offered history's cells for a word, whose row is -1 if it has none.
    [MethodImpl(Hot.Inline)]
    private void Copy(int word, int row, Span<double> target)
    {
        if (row < 0) BackOff(word, target);
        else cells.AsSpan(row * width, width).CopyTo(target);
    }

    // Pruned models lack some n-grams' suffixes. The empty history has every word, so this ends there at the latest.
    [MethodImpl(Hot.Loop)]
    private void BackOff(int word, Span<double> target)
    {
        suffixes!.Copy(word, suffixes.rowOfWord[word] - 1, target);
        for (int k = 0; k < target.Length; k++) target[k] *= columns[(offered * width) + k].Backoff;
    }
}
