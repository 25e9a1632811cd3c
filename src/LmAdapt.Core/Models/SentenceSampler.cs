using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Draws sentences from a model. Sentence number n of a seed is the same whatever else is drawn.</summary>
internal sealed class SentenceSampler : IDisposable
{
    private const int MostTries = 10_000, Batch = 1 << 12;

    private readonly NGramTrie trie;
    private readonly IntegerArray suffixes;

    // The probability of each node and its earlier siblings together.
    private readonly NativeArray<double> cumulative;
    private readonly Job job;

    public SentenceSampler(LanguageModel source, Job job)
    {
        var model = BackoffModel.Prepare(source, job);
        (trie, this.job) = (model.Trie, job);
        suffixes = trie.Suffixes(job);
        cumulative = job.Allocate<double>(trie.NodeCount);
        for (int length = 0; length < trie.Order; length++)
        {
            trie.Sweep(length, job, [MethodImpl(Hot.Loop)] (histories) =>
            {
                foreach (long history in histories)
                {
                    double sum = 0;
                    for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
                    {
                        cumulative[node] = sum += trie.Word(node) == Vocabulary.Start ? 0 : Log10.Power(model.Probabilities[node]);
                    }
                }
            });
        }
    }

    /// <summary>The sentences numbered from <paramref name="first"/>. Each has 1 to <paramref name="mostWords"/> words: an empty one is drawn again.</summary>
    public SentenceList Sample(long first, int count, int mostWords, int seed)
    {
        var store = new TokenStoreBuilder(job);
        var map = new int[trie.Vocabulary.Size];
        store.StartDocument(TextSource.OfLines("sample", null, [], TextOptions.Default));
        OrderedPipeline.Run(
            Enumerable.Range(0, (int)(((long)count + Batch - 1) / Batch)).Select(batch => batch * Batch),
            () => new List<int>(),
            (begin, tokens) =>
            {
                job.Progress("Sampling", (double)begin / count);
                tokens.Clear();
                for (int i = begin; i < count && i - begin < Batch; i++) AddSentence(tokens, mostWords, new SeededRandom(seed, first + i));
            },
            (_, tokens) => Commit(store, [.. tokens], map),
            job);
        return new(store.Build());
    }

    public void Dispose() => cumulative.Dispose();

    [MethodImpl(Hot.Loop)]
    private void Commit(TokenStoreBuilder store, int[] tokens, int[] map)
    {
        for (int i = 0, start = 0; i < tokens.Length; i++)
        {
            if (map[tokens[i]] == 0) map[tokens[i]] = store.Words.Add(trie.Vocabulary, tokens[i]);
            if (tokens[i] != Vocabulary.End) continue;
            store.AddSentence(i + 1 - start, store.SentenceCount + 1, startsParagraph: store.SentenceCount == 0);
            start = i + 1;
        }

        store.AddTokens(tokens, map);
    }

    [MethodImpl(Hot.Loop)]
    private void AddSentence(List<int> tokens, int mostWords, SeededRandom random)
    {
        long node = NGramTrie.Unigram(Vocabulary.Start);
        for (int length = 0, tries = 0; length < mostWords;)
        {
            long next = Draw(node < trie.HistoryCount ? node : suffixes[node], random);
            if (trie.Word(next) != Vocabulary.End)
            {
                tokens.Add(trie.Word(node = next));
                length++;
            }
            else if (length > 0)
            {
                break;
            }
            else if (++tries > MostTries)
            {
                throw new LmAdaptException("EmptyModel", "The model says only empty sentences. Check its n-grams after <s>.");
            }
        }

        tokens.Add(Vocabulary.End);
    }

    // A stored word, or else a draw from the order below that is not stored here: exactly the back-off distribution.
    [MethodImpl(Hot.Loop)]
    private long Draw(long history, SeededRandom random)
    {
        long low = trie.FirstChild(history), high = trie.EndChild(history) - 1;
        if (low > high) return Draw(suffixes[history], random);
        double point = random.NextDouble();
        for (int tries = 0; point >= cumulative[high] && history != NGramTrie.Root && tries < MostTries; tries++)
        {
            long lower = Draw(suffixes[history], random);
            if (trie.FindChild(history, trie.Word(lower)) == NGramTrie.None) return lower;
        }

        if (point >= cumulative[high]) point = random.NextDouble() * cumulative[high];
        while (low < high)
        {
            long middle = (low + high) >> 1;
            if (cumulative[middle] <= point) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}
