using System.Runtime.CompilerServices;
using LmAdapt.Models;
using static LmAdapt.Formats.ConstArpaHeader;

namespace LmAdapt.Formats;

/// <summary>
/// Reads Kaldi's G.carpa: a trie in one array of integers, in which every state is followed by all of its descendants. So each
/// pointer must name the very next state, which proves that nothing is missed and nothing is read twice.
/// </summary>
internal sealed unsafe class ConstArpaReader : IDisposable
{
    private readonly string path;
    private readonly Job job;
    private readonly ConstArpaHeader header;
    private readonly NativeArray<int> states;

    // Positions in the states, plus 1: for each label, and for children that are too far away to be reached by a distance.
    private readonly NativeArray<long> unigrams;
    private readonly NativeArray<long> farChildren;
    private readonly int[] ngram;
    private long nextState;
    private long statesRead;

    public ConstArpaReader(BinaryInput input, Job job)
    {
        path = input.Path;
        this.job = job;
        header = ConstArpaHeader.Read(input);
        Expect(input, "<LmStates>");
        states = input.ReadArray<int>(ReadInt64(input));
        Expect(input, "</LmStates> <LmUnigram>");
        unigrams = input.ReadArray<long>(ReadInt32(input));
        Expect(input, "</LmUnigram> <LmOverflow>");
        farChildren = input.ReadArray<long>(ReadInt32(input));
        Expect(input, "</LmOverflow> </ConstArpaLm>");
        input.RequireEnd();
        ngram = new int[header.Order];
    }

    public BackoffModel Read(SymbolTable words)
    {
        header.RequireMarkersOf(words, path);
        int[] labels = [.. Enumerable.Range(0, (int)unigrams.Length).Where(label => unigrams[label] != 0)];
        var ngrams = new LabelledNGrams(path, words, labels, header.Order, job);
        foreach (int label in labels)
        {
            ngram[0] = ngrams.IdOf(label);
            AddState(unigrams[label] - 1, 1, ngrams);
        }

        if (nextState != states.Length) throw Damaged("it holds n-grams that no word leads to");
        return ngrams.Build();
    }

    public void Dispose()
    {
        states.Dispose();
        unigrams.Dispose();
        farChildren.Dispose();
    }

    [MethodImpl(Hot.Inline)]
    private static float AsFloat(int bits) => *(float*)&bits;

    private LmAdaptException Damaged(string how) => KaldiFaults.Damaged(path, how);

    [MethodImpl(Hot.Loop)]
    private void AddState(long state, int length, LabelledNGrams ngrams)
    {
        if (statesRead++ % 65536 == 0) job.Progress("Listing n-grams", (double)nextState / states.Length);
        if (state != nextState || state + StateSize > states.Length) throw Damaged("a pointer leads to the wrong place");
        long childCount = states[state + 2];
        long firstChild = state + StateSize;
        long end = firstChild + (childCount * ChildSize);
        bool canHaveChildren = length < header.Order;
        if (childCount < 0 || end > states.Length || (childCount > 0 && !canHaveChildren)) throw Damaged("a state has an impossible size");
        nextState = end;
        ngrams.Add(ngram.AsSpan(0, length), AsFloat(states[state]), AsFloat(states[state + 1]));

        int previous = SymbolTable.Epsilon;
        for (long child = firstChild; child < end; child += ChildSize)
        {
            int label = states[child];
            int link = states[child + 1];
            if (label <= previous) throw Damaged("its words are out of order");
            previous = label;
            ngram[length] = ngrams.IdOf(label);

            // An even link is the probability of an n-gram that needs no state.
            if (link % 2 == 0) ngrams.Add(ngram.AsSpan(0, length + 1), AsFloat(link), 0);
            else AddState(Follow(state, link), length + 1, ngrams);
        }
    }

    private long Follow(long state, int link)
    {
        int distance = link / 2;
        if (distance > 0) return state + distance;
        return -distance < farChildren.Length ? farChildren[-distance] - 1 : throw Damaged("a pointer leads to the wrong place");
    }
}
