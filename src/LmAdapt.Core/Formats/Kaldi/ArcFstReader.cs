using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Recovers the n-grams of a G.fst. Its states do not name their histories, but a history is the shortest path to its state from
/// the state that has no back-off arc. Every other arc is then checked against those histories, so no other kind of FST passes.
/// </summary>
internal sealed class ArcFstReader : IDisposable
{
    private const int None = -1;

    private readonly string path;
    private readonly ArcTable table;
    private readonly SymbolTable words;
    private readonly Job job;
    private readonly NativeArray<History> histories;

    // The states that can be reached, shortest history first.
    private readonly NativeArray<int> queue;
    private readonly int root;
    private readonly int start;

    // Without #0, Kaldi writes <s> and </s> on arcs, as if they were words.
    private readonly int endLabel = SymbolTable.NoLabel;
    private int reached;

    public ArcFstReader(string path, ArcTable table, int startState, SymbolTable words, Job job)
    {
        this.path = path;
        this.table = table;
        this.words = words;
        this.job = job;
        histories = job.Allocate<History>(table.StateCount);
        queue = job.Allocate<int>(table.StateCount);
        if (table.Arcs(startState) is [FstArc only] && only.Output == words.LabelOf("<s>"))
        {
            startState = only.Next;
            endLabel = words.LabelOf("</s>");
        }

        root = FindRoot(startState);
        start = SkipEmptyStates(startState);
    }

    /// <summary>The input label that back-off arcs have, or would have in a unigram model. Known after <see cref="Read"/>.</summary>
    public int BackoffLabel { get; private set; }

    /// <summary>The input label for each word's output label. They differ in a graph that was renumbered for look-ahead.</summary>
    public Dictionary<int, int> InputLabels { get; } = [];

    public bool IsRenumbered => InputLabels.Any(pair => pair.Key != pair.Value);

    public BackoffModel Read()
    {
        foreach (FstArc arc in table.Arcs(root)) InputLabels[arc.Output] = arc.Input;
        int order = FindHistories();
        var ngrams = new LabelledNGrams(path, words, [.. InputLabels.Keys], order, job);
        if (start != root) ngrams.Add([Vocabulary.Start], float.NegativeInfinity, BackoffWeight(start));
        var lastStateOfWord = new int[ngrams.Vocabulary.Size];
        Array.Fill(lastStateOfWord, None);
        for (int index = 0; index < reached; index++)
        {
            if (index % 65536 == 0) job.Progress("Listing n-grams", (double)index / reached);
            AddNGrams(queue[index], ngrams, lastStateOfWord);
        }

        RequireOwnBackoffLabel();
        if (reached == 1 && !IsRenumbered) BackoffLabel = Math.Max(SymbolTable.Epsilon, words.LabelOf(SymbolTable.BackoffSymbol));
        return ngrams.Build();
    }

    public void Dispose()
    {
        histories.Dispose();
        queue.Dispose();
    }

    private int FindRoot(int state)
    {
        for (int steps = 0; BackoffArc(state) is { } backoff; steps++)
        {
            if (steps == NGramTrie.MaxOrder) throw KaldiFaults.NotNGram(path, "its back-off arcs lead to no end");
            state = backoff.Next;
        }

        return state;
    }

    [MethodImpl(Hot.Loop)]
    private FstArc? BackoffArc(int state)
    {
        FstArc? found = null;
        foreach (FstArc arc in table.Arcs(state))
        {
            if (arc.Output != SymbolTable.Epsilon) continue;
            if (found is not null) throw KaldiFaults.NotNGram(path, "a state has several arcs without a word");
            found = arc;
        }

        return found;
    }

    private float BackoffWeight(int state) => -(BackoffArc(state)?.Cost ?? 0);

    // A state that only backs off, at no cost, is no history. Compilers leave such states for the suffixes that a model lacks.
    [MethodImpl(Hot.Loop)]
    private int SkipEmptyStates(int state)
    {
        for (int steps = 0; steps < NGramTrie.MaxOrder; steps++)
        {
            if (table.Arcs(state) is not [{ Output: SymbolTable.Epsilon, Cost: 0 } backoff] || IsFinal(state)) break;
            state = backoff.Next;
        }

        return state;
    }

    private bool IsFinal(int state) => !float.IsPositiveInfinity(table.FinalCost(state));

    // Breadth first. Gives the model's order.
    [MethodImpl(Hot.Loop)]
    private int FindHistories()
    {
        Reach(root, new History(None, SymbolTable.NoLabel, Words: 1));
        if (start != root) Reach(start, new History(root, SymbolTable.NoLabel, Words: 2));
        int order = 1;
        for (int index = 0; index < reached; index++)
        {
            if (index % 65536 == 0) job.Progress("Finding histories", (double)index / table.StateCount);
            int state = queue[index];
            order = histories[state].Words;
            if (order > NGramTrie.MaxOrder) throw KaldiFaults.NotNGram(path, "its paths are longer than any history");
            foreach (FstArc arc in table.Arcs(state))
            {
                if (arc.Output == SymbolTable.Epsilon || arc.Output == endLabel) continue;
                int next = SkipEmptyStates(arc.Next);
                if (!histories[next].IsReached) Reach(next, new History(state, arc.Output, order + 1));
            }
        }

        return order;
    }

    private void Reach(int state, History history)
    {
        histories[state] = history;
        queue[reached++] = state;
    }

    [MethodImpl(Hot.Loop)]
    private void AddNGrams(int state, LabelledNGrams ngrams, int[] lastStateOfWord)
    {
        CheckBackoff(state);
        Span<int> ngram = stackalloc int[histories[state].Words];
        int older = state;
        for (int i = ngram.Length - 2; i >= 0; i--)
        {
            ngram[i] = older == start ? Vocabulary.Start : ngrams.IdOf(histories[older].Label);
            older = histories[older].Prefix;
        }

        foreach (FstArc arc in table.Arcs(state))
        {
            if (arc.Output == SymbolTable.Epsilon) continue;
            int word = ngrams.IdOf(arc.Output);
            if (word is Vocabulary.Start or Vocabulary.End && arc.Output != endLabel)
            {
                throw KaldiFaults.WrongWords(
                    path, words, $"the number of {Vocabulary.Markers[word]}, {arc.Output}, is used for a word");
            }

            if (lastStateOfWord[word] == state) throw KaldiFaults.NotNGram(path, "a state has two arcs for one word");
            if (InputLabels[arc.Output] != arc.Input) throw KaldiFaults.NotNGram(path, "its input labels are not its words");
            lastStateOfWord[word] = state;
            ngram[^1] = word;
            ngrams.Add(ngram, -arc.Cost, word == Vocabulary.End ? 0 : BackoffAfter(state, arc));
        }

        if (!IsFinal(state)) return;
        ngram[^1] = Vocabulary.End;
        ngrams.Add(ngram, -table.FinalCost(state), 0);
    }

    // The back-off weight of the arc's n-gram, which has one only if it is itself the history of the next state.
    [MethodImpl(Hot.Loop)]
    private float BackoffAfter(int state, FstArc arc)
    {
        int next = SkipEmptyStates(arc.Next);
        if (next == root) return 0;
        History history = histories[next];
        if (history.Label != arc.Output || !IsSuffix(history.Prefix, state))
        {
            throw KaldiFaults.NotNGram(path, "an arc leads to a history that does not end in its words");
        }

        return history.Prefix == state ? BackoffWeight(next) : 0;
    }

    private void CheckBackoff(int state)
    {
        if (state == root) return;
        if (BackoffArc(state) is not { } backoff) throw KaldiFaults.NotNGram(path, "a history has no back-off arc");
        int lower = SkipEmptyStates(backoff.Next);
        if (lower == state || !histories[lower].IsReached || !IsSuffix(lower, state))
        {
            throw KaldiFaults.NotNGram(path, "a state backs off to a history that is not its suffix");
        }

        if (backoff.Input == SymbolTable.Epsilon) return;
        if (BackoffLabel != SymbolTable.Epsilon && BackoffLabel != backoff.Input)
        {
            throw KaldiFaults.NotNGram(path, "its back-off arcs have different labels");
        }

        BackoffLabel = backoff.Input;
    }

    [MethodImpl(Hot.Loop)]
    private bool IsSuffix(int shorter, int longer)
    {
        while (shorter != longer && shorter != root)
        {
            if (longer == root || histories[shorter].Label != histories[longer].Label) return false;
            shorter = histories[shorter].Prefix;
            longer = histories[longer].Prefix;
        }

        return true;
    }

    // #0 is numbered after all the words, so this tells apart any two word lists of different lengths.
    private void RequireOwnBackoffLabel()
    {
        if (IsRenumbered || BackoffLabel == SymbolTable.Epsilon || BackoffLabel == words.BackoffLabel) return;
        throw KaldiFaults.WrongWords(path, words, $"the back-off arcs have the number {BackoffLabel}, which is not that of #0");
    }

    /// <summary>A state's history is its prefix's and one more label, which is none for <c>&lt;s&gt;</c>.</summary>
    /// <param name="Words">The length of the n-grams that leave the state; 0 until it is reached.</param>
    private readonly record struct History(int Prefix, int Label, int Words)
    {
        public bool IsReached => Words > 0;
    }
}
