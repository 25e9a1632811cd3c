using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Collects sentences of provisional ids from <see cref="Words"/> into a <see cref="TokenStore"/>.</summary>
internal sealed class TokenStoreBuilder(Job job)
{
    private readonly NativeList<int> tokens = new(job), lines = new(job);
    private readonly NativeList<long> starts = new(job);
    private readonly List<StoredDocument> documents = [];
    private long tokenCount;

    public VocabularyBuilder Words { get; } = new();

    public int SentenceCount => checked((int)lines.Count);

    /// <summary>Starts a document at the next sentence, which must follow.</summary>
    public void StartDocument(TextSource source, long line = 0) => documents.Add(new(source, checked((int)line), SentenceCount));

    /// <summary>Declares a sentence of <paramref name="length"/> tokens, its end included. <see cref="AddTokens"/> supplies them.</summary>
    public void AddSentence(int length, long line, bool startsParagraph)
    {
        starts.Add(tokenCount);
        lines.Add(checked((int)(startsParagraph ? -line : line)));
        tokenCount += length;
    }

    /// <summary>Takes over the words that the text uses, spelt as they are, and gives the provisional id for each of its ids.</summary>
    public int[] AddWordsOf(SentenceList text)
    {
        double[] counts = text.WithWeights(null).CountWords(job);
        return [.. counts.Select((count, id) => count > 0 ? Words.Add(text.Vocabulary, id) : Vocabulary.Unknown)];
    }

    /// <summary>Adds tokens, each turned into a provisional id by <paramref name="map"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddTokens(ReadOnlySpan<int> source, ReadOnlySpan<int> map)
    {
        Span<int> target = tokens.Append(source.Length);
        for (int i = 0; i < source.Length; i++) target[i] = map[source[i]];
    }

    public TokenStore Build()
    {
        Vocabulary vocabulary = Words.Build(out int[] finalIds);
        NativeArray<int> all = tokens.Finish();
        job.For(all.Length, 1 << 18, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            foreach (ref int token in all.Slice(begin, (int)(end - begin))) token = finalIds[token];
        });
        starts.Add(tokenCount);
        return new(vocabulary, all, starts.Finish(), lines.Finish(), [.. documents]);
    }
}
