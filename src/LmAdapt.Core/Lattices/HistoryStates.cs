using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Any model as an automaton that grows on demand. A state is a history without the oldest words that cannot matter to the
/// model, so paths join as early as exactness allows. One thread uses one instance.
/// </summary>
internal sealed class HistoryStates
{
    private readonly LanguageModel model;
    private readonly Func<ReadOnlyMemory<int>, int> relevant;
    private readonly List<int> words = [];
    private readonly List<int> parents = [];
    private readonly PairTable extensions = new(), transitions = new();
    private readonly List<(int Next, double Score)> results = [];
    private readonly int[] buffer;

    public HistoryStates(LanguageModel model)
    {
        (this.model, relevant, buffer) = (model, RelevantLength(model), new int[model.Order + 1]);
        words.Add(0);
        parents.Add(0);
        Start = Intern(model.Order > 1 ? [Vocabulary.Start] : []);
    }

    public int Start { get; }

    /// <summary>The state after a word of the model, and the word's natural-log probability.</summary>
    [MethodImpl(Hot.Loop)]
    public (int Next, double Score) Step(int state, int word)
    {
        int index = transitions.Intern(state, word);
        if (index < results.Count) return results[index];
        int first = buffer.Length - 1;
        buffer[first] = word;
        for (; state != 0; state = parents[state]) buffer[--first] = words[state];
        double score = model.Log10Probability(buffer.AsSpan(first, buffer.Length - 1 - first), word) * Log10.Ln10;
        int length = relevant(buffer.AsMemory(Math.Max(first, 2)));
        results.Add((Intern(buffer.AsSpan(buffer.Length - length)), score));
        return results[index];
    }

    // How many of a history's last words can still affect any later score.
    private static Func<ReadOnlyMemory<int>, int> RelevantLength(LanguageModel model)
    {
        switch (model)
        {
            case BackoffModel backoff:
                // A trie holds every prefix, so a history that it lacks starts no n-gram either.
                return history =>
                {
                    int length = Math.Min(history.Length, backoff.Order - 1);
                    while (length > 1 && backoff.Trie.Find(history.Span.Slice(history.Length - length)) == NGramTrie.None) length--;
                    return length;
                };
            case MixtureModel { HistoryDependent: false } mixture:
                Func<ReadOnlyMemory<int>, int>[] parts = [.. mixture.Components.Select(RelevantLength)];
                var own = new int[mixture.Order];
                return history =>
                {
                    int length = 0;
                    for (int k = 0; k < parts.Length; k++)
                    {
                        for (int i = 0; i < history.Length; i++) own[i] = Translate(history.Span[i], mixture.Vocabulary, mixture.Components[k].Vocabulary);
                        length = Math.Max(length, parts[k](own.AsMemory(0, history.Length)));
                    }

                    return length;
                };
            case CacheState cache:
                return RelevantLength(cache.Background);
            default:
                return history => Math.Min(history.Length, model.Order - 1);
        }
    }

    private static int Translate(int word, Vocabulary from, Vocabulary to) => from == to ? word : Math.Max(Vocabulary.Unknown, to.Table.Find(from.Spelling(word)));

    private int Intern(ReadOnlySpan<int> history)
    {
        int state = 0;
        foreach (int word in history)
        {
            int next = extensions.Intern(state, word) + 1;
            if (next == words.Count)
            {
                words.Add(word);
                parents.Add(state);
            }

            state = next;
        }

        return state;
    }
}
