namespace LmAdapt.Text;

/// <summary>Writes one label for each word of a sentence. Sentences come on any thread, in any order.</summary>
internal delegate void SentenceLabeler(int sentence, Span<int> labels);

/// <summary>Makes text of the same shape (documents, sentences, lines and weights) in which each word is replaced by a label: a tag, a class, another word.</summary>
internal static class Relabeling
{
    /// <summary>Replaces each word by the id in <paramref name="labels"/> that <paramref name="map"/> gives it.</summary>
    public static SentenceList Relabel(this SentenceList text, Vocabulary labels, int[] map, Job job) => text.Relabel(labels, "Relabelling", job, (sentence, target) =>
    {
        ReadOnlySpan<int> words = text.Words(sentence);
        for (int i = 0; i < words.Length; i++) target[i] = map[words[i]];
    });

    /// <summary>Replaces each word by the spelling that <paramref name="spell"/> gives its id. Markers stay.</summary>
    public static SentenceList Respell(this SentenceList text, Func<int, string> spell, Job job)
    {
        double[] counts = text.WithWeights(null).CountWords(job);
        var builder = new VocabularyBuilder();
        int[] map = [.. counts.Select((count, word) => word < Vocabulary.FirstWord ? word : count > 0 ? builder.Add(spell(word)) : Vocabulary.Unknown)];
        Vocabulary labels = builder.Build(out int[] finalIds);
        return text.Relabel(labels, Array.ConvertAll(map, id => finalIds[id]), job);
    }

    public static SentenceList Relabel(this SentenceList text, Vocabulary labels, string stage, Job job, SentenceLabeler label)
    {
        NativeArray<int> tokens = job.Allocate<int>(text.TokenCount), lines = job.Allocate<int>(text.Count);
        NativeArray<long> starts = job.Allocate<long>(text.Count + 1);
        for (int i = 0; i < text.Count; i++) (starts[i + 1], lines[i]) = (starts[i] + text.Tokens(i).Length, text.Store.Lines[text.StoreIndex(i)]);
        int[] bounds = text.Batches(1 << 14);
        job.For(bounds.Length - 1, batch =>
        {
            job.Progress(stage, (double)bounds[batch] / text.Count);
            for (int i = bounds[batch]; i < bounds[batch + 1]; i++)
            {
                label(i, tokens.Slice(starts[i], text.Words(i).Length));
                tokens[starts[i + 1] - 1] = Vocabulary.End;
            }
        });
        StoredDocument[] documents = [.. text.Documents.Select(document => document.Origin with { FirstSentence = document.First })];
        return new(new(labels, tokens, starts, lines, documents), null, text.Weights, text.Scores);
    }
}
