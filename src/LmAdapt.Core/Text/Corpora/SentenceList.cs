using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>A corpus once it is read: some or all sentences of a <see cref="TokenStore"/>, with optional weights and scores.</summary>
internal sealed class SentenceList
{
    private readonly int[]? chosen;
    private Document[]? documents;

    public SentenceList(TokenStore store, int[]? chosen = null, double[]? weights = null, double[]? scores = null)
    {
        (Store, this.chosen, Weights, Scores) = (store, chosen, weights, scores);
        Count = chosen?.Length ?? (int)store.Lines.Length;
        TokenCount = chosen?.Sum(index => store.Starts[index + 1] - store.Starts[index]) ?? store.Tokens.Length;
    }

    public TokenStore Store { get; }

    /// <summary>The ids of the tokens. A view may not use all of them.</summary>
    public Vocabulary Vocabulary => Store.Vocabulary;

    public int Count { get; }

    public bool IsWholeStore => chosen is null;

    /// <summary>Words and sentence ends.</summary>
    public long TokenCount { get; }

    public long WordCount => TokenCount - Count;

    /// <summary>How much each sentence counts; null if all count once.</summary>
    public double[]? Weights { get; }

    /// <summary>What the method that chose or weighed each sentence thought of it; null if there was none.</summary>
    public double[]? Scores { get; }

    /// <summary>The runs of sentences that come from one document.</summary>
    public IReadOnlyList<Document> Documents => documents ??= [.. FindDocuments()];

    /// <summary>The sentences of several lists, in a store of their own.</summary>
    public static SentenceList Concatenate(IReadOnlyList<SentenceList> parts, Job job)
    {
        var store = new TokenStoreBuilder(job);
        foreach (SentenceList part in parts)
        {
            int[] map = store.AddWordsOf(part);
            foreach (Document document in part.Documents)
            {
                job.Progress("Joining corpora");
                store.StartDocument(document.Origin.Source, document.Origin.Line);
                for (int i = document.First; i < document.End; i++)
                {
                    store.AddSentence(part.Tokens(i).Length, part.Line(i), part.StartsParagraph(i));
                    store.AddTokens(part.Tokens(i), map);
                }
            }
        }

        return new(store.Build(), null, Join(part => part.Weights, 1), Join(part => part.Scores, double.NaN));

        double[]? Join(Func<SentenceList, double[]?> values, double absent) =>
            parts.All(part => values(part) is null) ? null : [.. parts.SelectMany(part => values(part) ?? Enumerable.Repeat(absent, part.Count))];
    }

    [MethodImpl(Hot.Inline)]
    public int StoreIndex(int sentence) => chosen is null ? sentence : chosen[sentence];

    /// <summary>The sentence's words and then <see cref="Vocabulary.End"/>. Valid while this list is referred to.</summary>
    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<int> Tokens(int sentence)
    {
        int index = StoreIndex(sentence);
        long start = Store.Starts[index];
        return Store.Tokens.Slice(start, (int)(Store.Starts[index + 1] - start));
    }

    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<int> Words(int sentence)
    {
        ReadOnlySpan<int> tokens = Tokens(sentence);
        return tokens.Slice(0, tokens.Length - 1);
    }

    [MethodImpl(Hot.Inline)]
    public double Weight(int sentence) => Weights is null ? 1 : Weights[sentence];

    public int Line(int sentence) => Math.Abs(Store.Lines[StoreIndex(sentence)]);

    public bool StartsParagraph(int sentence) => Store.Lines[StoreIndex(sentence)] < 0;

    /// <summary>The sentence's words as they were read, with spaces between them.</summary>
    public string Text(int sentence) => string.Join(" ", Words(sentence).ToArray().Select(Vocabulary.WrittenText));

    /// <summary>A view of the given sentences, in the given order. They keep their weights, and their scores unless new ones are given.</summary>
    public SentenceList Select(IReadOnlyList<int> sentences, double[]? scores = null)
    {
        return new(Store, [.. sentences.Select(StoreIndex)], Pick(Weights), scores ?? Pick(Scores));

        double[]? Pick(double[]? values) => values is null ? null : [.. sentences.Select(sentence => values[sentence])];
    }

    /// <summary>A store of just these sentences' tokens, with the same ids and without lines or documents.</summary>
    [MethodImpl(Hot.Loop)]
    public TokenStore CopyTokens(int[] sentences, Job job)
    {
        NativeArray<long> starts = job.Allocate<long>(sentences.Length + 1);
        for (int i = 0; i < sentences.Length; i++) starts[i + 1] = starts[i] + Tokens(sentences[i]).Length;
        NativeArray<int> tokens = job.Allocate<int>(starts[sentences.Length]);
        job.For(sentences.Length, 1 << 14, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long i = begin; i < end; i++) Tokens(sentences[i]).CopyTo(tokens.Slice(starts[i], (int)(starts[i + 1] - starts[i])));
        });
        return new(Vocabulary, tokens, starts, job.Allocate<int>(sentences.Length), []);
    }

    /// <summary>The same sentences with other weights.</summary>
    public SentenceList WithWeights(double[]? weights, double[]? scores = null) => new(Store, chosen, weights, scores ?? Scores);

    /// <summary>The weighted count of each id, sentence ends included.</summary>
    [MethodImpl(Hot.Loop)]
    public double[] CountWords(Job job)
    {
        var counts = new double[Vocabulary.Size];
        for (int i = 0; i < Count; i++)
        {
            if (i % 65536 == 0) job.Progress("Counting words", (double)i / Count);
            double weight = Weight(i);
            foreach (int token in Tokens(i)) counts[token] += weight;
        }

        return counts;
    }

    /// <summary>Cuts the list into runs of sentences of about <paramref name="tokens"/> tokens: run k is bounds[k] to bounds[k + 1].</summary>
    [MethodImpl(Hot.Loop)]
    public int[] Batches(long tokens)
    {
        var bounds = new List<int> { 0 };
        long filled = 0;
        for (int i = 0; i < Count; i++)
        {
            filled += Tokens(i).Length;
            if (filled < tokens && i + 1 < Count) continue;
            bounds.Add(i + 1);
            filled = 0;
        }

        return [.. bounds];
    }

    private IEnumerable<Document> FindDocuments()
    {
        int[] firsts = [.. Store.Documents.Select(document => document.FirstSentence), (int)Store.Lines.Length];
        for (int first = 0, end; first < Count; first = end)
        {
            int found = Array.BinarySearch(firsts, StoreIndex(first)), index = found >= 0 ? found : ~found - 1;
            for (end = first + 1; end < Count && StoreIndex(end) >= firsts[index] && StoreIndex(end) < firsts[index + 1];) end++;
            yield return new(Store.Documents[index], first, end);
        }
    }
}

/// <summary>The sentences of a <see cref="SentenceList"/> from <paramref name="First"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct Document(StoredDocument Origin, int First, int End)
{
    public string Name => Origin.Name;

    public string? Path => Origin.Source.Path;

    public IEnumerable<int> Sentences => Enumerable.Range(First, End - First);
}
