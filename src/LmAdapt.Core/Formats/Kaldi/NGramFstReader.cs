using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Reads OpenFst's <c>ngram</c> type (Sorensen and Allauzen, "Unary data structures for language models", 2011), which is Vosk's
/// Gr.fst. Its states are histories in a tree whose parent is the suffix, numbered breadth first; each has its oldest word.
/// </summary>
internal sealed class NGramFstReader : IDisposable
{
    private const int Root = 0;
    private const int Start = 1;
    private const int None = -1;

    private readonly string path;
    private readonly Job job;
    private readonly int stateCount;

    // The children of state s in the tree, and its arcs, run from entry s of these to entry s + 1.
    private readonly NativeArray<long> firstChild;
    private readonly NativeArray<long> firstArc;
    private readonly NativeArray<ulong> finalBits;
    private readonly NativeArray<int> oldestLabels;
    private readonly NativeArray<int> arcLabels;
    private readonly NativeArray<float> backoffCosts;
    private readonly NativeArray<float> finalCosts;
    private readonly NativeArray<float> arcCosts;
    private readonly NativeArray<int> suffixes;
    private long finalsRead;
    private long statesEntered;
    private bool repeatsUnknown;

    public NGramFstReader(BinaryInput input, Job job)
    {
        path = input.Path;
        this.job = job;
        long states = input.Read<long>();
        long arcs = input.Read<long>();
        long finals = input.Read<long>();
        input.RequireRoom(states, sizeof(int) + sizeof(float));
        input.RequireRoom(arcs, sizeof(int) + sizeof(float));
        if (states is <= Start or >= int.MaxValue) throw input.Damaged("it has an impossible number of states");
        stateCount = (int)states;

        // The tree's bits begin with "10" for the root itself, and the arcs' bits with a spare "0".
        using NativeArray<ulong> treeBits = ReadBits(input, (2 * states) + 1);
        using NativeArray<ulong> arcBits = ReadBits(input, arcs + states + 1);
        firstChild = DecodeUnary(treeBits, firstBit: 2, firstItem: 1, itemCount: states);
        firstArc = DecodeUnary(arcBits, firstBit: 1, firstItem: 0, itemCount: arcs);
        finalBits = ReadBits(input, states);
        oldestLabels = input.ReadArray<int>(states + 1);
        arcLabels = input.ReadArray<int>(arcs);
        backoffCosts = input.ReadArray<float>(states + 1);
        finalCosts = input.ReadArray<float>(finals);
        arcCosts = input.ReadArray<float>(arcs + 1);
        input.RequireEnd();
        suffixes = FindSuffixes();
    }

    public BackoffModel Read(SymbolTable words)
    {
        int[] unigrams = arcLabels.Slice(0, checked((int)firstArc[Start])).ToArray();
        var ngrams = new LabelledNGrams(path, words, unigrams, FindOrder(), job);
        foreach (int label in unigrams)
        {
            if (ngrams.IdOf(label) is not (Vocabulary.Start or Vocabulary.End)) continue;
            throw KaldiFaults.WrongWords(path, words, $"the number of {words.WordOf(label)}, {label}, is used for a word");
        }

        ngrams.Add([Vocabulary.Start], float.NegativeInfinity, -backoffCosts[Start]);
        for (int state = Root; state < stateCount; state++)
        {
            if (state % 65536 == 0) job.Progress("Listing n-grams", (double)state / stateCount);
            AddNGrams(state, ngrams, words);
        }

        if (finalsRead != finalCosts.Length) throw Damaged("its final states do not match their costs");
        if (statesEntered != stateCount - 2 && !repeatsUnknown) throw Damaged("it has a history that is not one of its n-grams");
        return ngrams.Build();
    }

    public void Dispose()
    {
        IDisposable[] arrays = [firstChild, firstArc, finalBits, oldestLabels, arcLabels, backoffCosts, finalCosts, arcCosts, suffixes];
        foreach (IDisposable array in arrays) array.Dispose();
    }

    private static NativeArray<ulong> ReadBits(BinaryInput input, long count) => input.ReadArray<ulong>((count + 63) / 64);

    [MethodImpl(Hot.Inline)]
    private static bool IsSet(NativeArray<ulong> bits, long index) => ((bits[index >> 6] >> (int)(index & 63)) & 1) != 0;

    private LmAdaptException Damaged(string how) => KaldiFaults.Damaged(path, how);

    // Each state has a 1 for each of its items, and then a 0.
    [MethodImpl(Hot.Loop)]
    private NativeArray<long> DecodeUnary(NativeArray<ulong> bits, long firstBit, long firstItem, long itemCount)
    {
        NativeArray<long> firsts = job.Allocate<long>(stateCount + 1L);
        long endBit = firstBit + (itemCount - firstItem) + stateCount;
        long item = firstItem;
        int state = 0;
        firsts[0] = item;
        for (long bit = firstBit; bit < endBit && state < stateCount; bit++)
        {
            if (IsSet(bits, bit)) item++;
            else firsts[++state] = item;
        }

        return state == stateCount && item == itemCount ? firsts : throw Damaged("its index does not match its counts");
    }

    [MethodImpl(Hot.Loop)]
    private NativeArray<int> FindSuffixes()
    {
        NativeArray<int> found = job.Allocate<int>(stateCount);
        for (int state = Root; state < stateCount; state++)
        {
            if (firstChild[state] <= state) throw Damaged("its histories do not form a tree");
            for (long child = firstChild[state]; child < firstChild[state + 1]; child++) found[child] = state;
        }

        return oldestLabels[Start] == SymbolTable.Epsilon ? found : throw Damaged("it has no state for the start of a sentence");
    }

    // The last state has the longest history. A unigram model needs a state for <s> too, which is then empty.
    private int FindOrder()
    {
        bool isUnigram = stateCount == Start + 1 && firstArc[Start] == arcLabels.Length && !IsSet(finalBits, Start);
        if (isUnigram && backoffCosts[Start] == 0) return 1;
        int order = HistoryLength(stateCount - 1) + 1;
        return order <= NGramTrie.MaxOrder ? order : throw Damaged("its histories are longer than those of any model");
    }

    private int HistoryLength(int state)
    {
        int length = 0;
        for (; state != Root; state = suffixes[state]) length++;
        return length;
    }

    [MethodImpl(Hot.Loop)]
    private void AddNGrams(int state, LabelledNGrams ngrams, SymbolTable words)
    {
        int length = HistoryLength(state);
        Span<int> labels = stackalloc int[length + 1];
        Span<int> ngram = stackalloc int[length + 1];
        int suffix = state;
        for (int i = 0; i < length; i++)
        {
            labels[i] = oldestLabels[suffix];
            ngram[i] = labels[i] == SymbolTable.Epsilon ? Vocabulary.Start : ngrams.IdOf(labels[i]);
            suffix = suffixes[suffix];
        }

        int previous = SymbolTable.Epsilon;
        for (long arc = firstArc[state]; arc < firstArc[state + 1]; arc++)
        {
            int label = arcLabels[arc];
            if (label <= previous)
            {
                NoteRepeat(label, previous, words);
                continue;
            }

            previous = label;
            labels[length] = label;
            ngram[length] = ngrams.IdOf(label);
            int own = FindState(labels);
            if (own != None) statesEntered++;
            ngrams.Add(ngram, -arcCosts[arc], own == None ? 0 : -backoffCosts[own]);
        }

        if (!IsSet(finalBits, state)) return;
        if (finalsRead == finalCosts.Length) throw Damaged("its final states do not match their costs");
        ngram[length] = Vocabulary.End;
        ngrams.Add(ngram, -finalCosts[finalsRead++], 0);
    }

    // OpenGrm turns every word that the lexicon lacks into the unknown word, which can then stand twice. The first one counts.
    private void NoteRepeat(int label, int previous, SymbolTable words)
    {
        if (label != previous || !WordLabels.UnknownWords.Contains(words.WordOf(label) ?? "")) throw Damaged("its words are out of order");
        repeatsUnknown = true;
    }

    // The state whose history is all of these labels. The tree is entered at the newest word.
    [MethodImpl(Hot.Loop)]
    private int FindState(ReadOnlySpan<int> labels)
    {
        long state = Root;
        for (int i = labels.Length - 1; i >= 0; i--)
        {
            long low = firstChild[state];
            long end = firstChild[state + 1];
            for (long high = end; low < high;)
            {
                long middle = (low + high) >> 1;
                if (oldestLabels[middle] < labels[i]) low = middle + 1;
                else high = middle;
            }

            if (low == end || oldestLabels[low] != labels[i]) return None;
            state = low;
        }

        return (int)state;
    }
}
