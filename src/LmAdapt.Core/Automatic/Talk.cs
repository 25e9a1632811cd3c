using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A word of a <see cref="Talk"/>, and how sure its recogniser was, from 0 to 1. Written text is sure.</summary>
internal readonly record struct TalkWord(string Text, double Confidence);

/// <summary>The text to adapt to, or a part of it, with the recogniser's confidence in each word.</summary>
internal sealed class Talk
{
    private const double LeastSentenceWeight = 0.01;

    public Talk(string name, IEnumerable<TalkWord[]> lines, Job job, bool isVerbatim = false)
    {
        Name = name;
        IsVerbatim = isVerbatim;
        Lines = [.. lines.Where(line => line.Length > 0)];
        double[] weights = [.. Lines.Select(line => Math.Max(LeastSentenceWeight, line.Average(word => word.Confidence)))];
        Sentences = new(Tokenize(job), null, weights.All(weight => weight == 1) ? null : weights);
        Counts = SumConfidences();
    }

    public string Name { get; }

    /// <summary>Whether the words must keep their spelling.</summary>
    public bool IsVerbatim { get; }

    public IReadOnlyList<TalkWord[]> Lines { get; }

    /// <summary>Each weighs the mean confidence of its words.</summary>
    public SentenceList Sentences { get; }

    public Vocabulary Vocabulary => Sentences.Vocabulary;

    /// <summary>The sum of the confidences of each word id.</summary>
    public double[] Counts { get; }

    public long WordCount => Sentences.WordCount;

    public bool HasConfidences => Sentences.Weights is not null;

    /// <summary>A weight above 1 is no confidence, so all are scaled to at most that.</summary>
    public static Talk Of(Corpus corpus, Job job)
    {
        SentenceList text = corpus.Read(job);
        double most = Math.Max(1, text.Weights?.Max() ?? 1);
        bool isVerbatim = text.Documents.Any(document => document.Origin.Source.Options.Verbatim);
        return new(corpus.Name, Enumerable.Range(0, text.Count).Select(Line), job, isVerbatim);

        TalkWord[] Line(int sentence) =>
            Array.ConvertAll(text.Words(sentence).ToArray(), id => new TalkWord(text.Vocabulary.WrittenText(id), text.Weight(sentence) / most));
    }

    public static Talk Of(Transcript transcript, Job job) => Of([transcript], transcript.Name, job);

    public static Talk Of(IEnumerable<Transcript> parts, string name, Job job)
    {
        return new(name, parts.SelectMany(part => part.Utterances).Select(Line), job);

        static TalkWord[] Line(Utterance utterance) =>
            [.. utterance.GetWords().Select(word => new TalkWord(word.Word, Math.Clamp(word.Confidence ?? 1, 0.0, 1.0)))];
    }

    /// <summary>
    /// One of <paramref name="blocks"/> runs of equally many words, and the rest. Cuts may fall inside a line, as a whole talk may be one.
    /// </summary>
    public (Talk Block, Talk Others) Hold(int block, int blocks, Job job)
    {
        long begin = WordCount * block / blocks;
        long end = WordCount * (block + 1) / blocks;
        var held = new Talk(Name, Range(begin, end), job, IsVerbatim);
        var others = new Talk(Name, Range(0, begin).Concat(Range(end, WordCount)), job, IsVerbatim);
        return (held, others);
    }

    private IEnumerable<TalkWord[]> Range(long begin, long end)
    {
        long lineStart = 0;
        foreach (TalkWord[] line in Lines)
        {
            int from = (int)Math.Clamp(begin - lineStart, 0L, line.Length);
            int to = (int)Math.Clamp(end - lineStart, 0L, line.Length);
            yield return line.AsSpan(from, to - from).ToArray();
            lineStart += line.Length;
        }
    }

    private TokenStore Tokenize(Job job)
    {
        var store = new TokenStoreBuilder(job);
        store.StartDocument(TextSource.OfLines(Name, null, [], TextOptions.Default));
        foreach (TalkWord[] line in Lines)
        {
            IEnumerable<int> words = line.Select(word => IsVerbatim ? store.Words.AddVerbatim(word.Text) : store.Words.Add(word.Text));
            int[] ids = [.. words, Vocabulary.End];
            store.AddSentence(ids.Length, store.SentenceCount + 1, startsParagraph: false);
            store.AddTokens(Ranking.Identity(ids.Length), ids);
        }

        return store.Build();
    }

    private double[] SumConfidences()
    {
        var counts = new double[Vocabulary.Size];
        for (int line = 0; line < Lines.Count; line++)
        {
            ReadOnlySpan<int> words = Sentences.Words(line);
            for (int at = 0; at < words.Length; at++) counts[words[at]] += Lines[line][at].Confidence;
        }

        return counts;
    }
}
