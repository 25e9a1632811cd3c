using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>The text to adapt to, or a part of it, with the recogniser's confidence in each word.</summary>
internal sealed class Talk
{
    private readonly (string Word, double Confidence)[][] lines;

    public Talk(string name, IEnumerable<(string Word, double Confidence)[]> lines, Job job)
    {
        (Name, this.lines) = (name, [.. lines.Where(line => line.Length > 0)]);
        var store = new TokenStoreBuilder(job);
        store.StartDocument(TextSource.OfLines(name, null, [], TextOptions.Default));
        foreach ((string Word, double)[] line in this.lines)
        {
            int[] ids = [.. line.Select(word => store.Words.Add(word.Word)), Vocabulary.End];
            store.AddSentence(ids.Length, store.SentenceCount + 1, startsParagraph: false);
            store.AddTokens(Selection.Ranking.Identity(ids.Length), ids);
        }

        double[] weights = [.. this.lines.Select(line => Math.Max(0.01, line.Average(word => word.Confidence)))];
        Sentences = new(store.Build(), null, weights.All(weight => weight == 1) ? null : weights);
        Counts = new double[Vocabulary.Size];
        for (int i = 0; i < this.lines.Length; i++)
        {
            for (int at = 0; at < this.lines[i].Length; at++) Counts[Sentences.Words(i)[at]] += this.lines[i][at].Confidence;
        }
    }

    public string Name { get; }

    /// <summary>Each weighs the mean confidence of its words.</summary>
    public SentenceList Sentences { get; }

    public Vocabulary Vocabulary => Sentences.Vocabulary;

    /// <summary>The sum of the confidences of each word id.</summary>
    public double[] Counts { get; }

    public long WordCount => Sentences.WordCount;

    public IReadOnlyList<(string Word, double Confidence)[]> Lines => lines;

    /// <summary>A weight above 1 is no confidence, so all are scaled to at most that.</summary>
    public static Talk Of(Corpus corpus, Job job)
    {
        SentenceList text = corpus.Read(job);
        double most = Math.Max(1, text.Weights?.Max() ?? 1);
        return new(corpus.Name, Enumerable.Range(0, text.Count).Select(i => Array.ConvertAll(text.Words(i).ToArray(), id => (text.Vocabulary[id], text.Weight(i) / most))), job);
    }

    public static Talk Of(Transcript transcript, Job job) => new(
        transcript.Name,
        transcript.Utterances.Select(utterance => utterance.GetWords().Select(word => (word.Word, Math.Clamp(word.Confidence ?? 1, 0.0, 1.0))).ToArray()),
        job);

    /// <summary>One of <paramref name="blocks"/> runs of equally many words, and the rest. Cuts may fall inside a line, as a whole talk may be one.</summary>
    public (Talk Block, Talk Others) Hold(int block, int blocks, Job job)
    {
        long begin = WordCount * block / blocks, end = WordCount * (block + 1) / blocks;
        return (new(Name, Range(begin, end), job), new(Name, Range(0, begin).Concat(Range(end, WordCount)), job));
    }

    private IEnumerable<(string, double)[]> Range(long begin, long end)
    {
        foreach ((string, double)[] line in lines)
        {
            int from = (int)Math.Clamp(begin, 0L, line.Length), to = (int)Math.Clamp(end, 0L, line.Length);
            yield return line.AsSpan(from, to - from).ToArray();
            (begin, end) = (begin - line.Length, end - line.Length);
        }
    }
}
