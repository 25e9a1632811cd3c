using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Evaluation;

/// <summary>Scores large files block by block as they are read, so that the text takes no memory. The totals keep every bit.</summary>
internal sealed class StreamedPerplexity(LanguageModel model, Corpus corpus, Job job)
{
    public const long SmallestBytes = 4 << 20;

    private const int BytesPerToken = 6;
    private const int SampledPerBlock = 256;
    private const int MostSampled = 8192;
    private const int LongestSampled = 200;
    private const int BatchTokens = 4096;

    private readonly HashSet<TextSource> withText = [];
    private List<string> sample = [];
    private long sentencesOffered;
    private long sampleStep = 1;
    private ScoreTotals totals;

    /// <summary>Sentences from all over the text, once it has been scored.</summary>
    public SentenceList Sample => Corpus.FromLines(sample, new() { Verbatim = true }).Read(job);

    public static bool Suits(LanguageModel model, Corpus corpus) =>
        corpus is { IsTransient: true, IsRead: false }
        && !model.HasMemory
        && BytesOf(corpus) >= SmallestBytes
        && VocabularyBuilder.HasOnlyRunningWords(model.Vocabulary);

    public PerplexityResult Measure()
    {
        IReadOnlyList<TextSource> sources = corpus.Sources!;
        model.Expect(BytesOf(corpus) / BytesPerToken, job);
        WordTable known = model.Vocabulary.Table;
        var isOov = new bool[known.Count];
        isOov[Vocabulary.Unknown] = true;
        OrderedPipeline.Run(
            sources.SelectMany(source => source.ReadBlocks(job).Select(block => (Source: source, Block: block))),
            () => new Worker(model, known, isOov),
            (item, worker) => worker.Score(item.Source.Prepare(item.Block)),
            (item, worker) => Commit(item.Source, worker),
            job);
        CorpusReader.ReportEmpty(sources, withText, job);
        return new(model.ToString(), corpus.Name, totals);
    }

    private static long BytesOf(Corpus corpus) => corpus.Sources!.Sum(source => new FileInfo(source.Path!).Length);

    [MethodImpl(Hot.Loop)]
    private void Commit(TextSource source, Worker worker)
    {
        if (worker.Sentences.Count > 0) withText.Add(source);
        foreach (ScoreTotals sentence in worker.Sentences) totals += sentence;
        int stride = (worker.Sentences.Count / SampledPerBlock) + 1;
        int start = 0;
        for (int sentence = 0; sentence < worker.Sentences.Count; sentence++)
        {
            int words = (int)worker.Sentences[sentence].Words;
            if (sentence % stride == 0 && sentencesOffered++ % sampleStep == 0) Keep(worker.Text(start, Math.Min(words, LongestSampled)));
            start += words + 1;
        }
    }

    // The length of the text is not known, so a full sample is thinned out and then filled half as fast.
    private void Keep(string sentence)
    {
        sample.Add(sentence);
        if (sample.Count < MostSampled) return;
        sample = [.. sample.Where((_, index) => index % 2 == 0)];
        sampleStep *= 2;
    }

    private sealed class Worker(LanguageModel model, WordTable known, bool[] isOov)
    {
        private readonly Tokenizer tokenizer = new(known);

        // For each word that the model lacks as it is spelt, its id in another spelling, or that of the unknown word.
        private readonly List<int> otherIds = [];
        private int[] tokens = [];
        private double[] scores = [];

        public List<ScoreTotals> Sentences { get; } = [];

        [MethodImpl(Hot.Loop)]
        public void Score(TextBlock block)
        {
            using (block) tokenizer.Read(block);
            WordTable others = tokenizer.Words;
            while (otherIds.Count < others.Count) otherIds.Add(VocabularyBuilder.FindRunningWord(others[otherIds.Count], model.Vocabulary));
            Sentences.Clear();
            int start = 0;
            int end = 0;
            for (int sentence = 0; sentence < tokenizer.Sentences.Count; sentence++)
            {
                end += tokenizer.Sentences[sentence].Length;
                if (end - start < BatchTokens && sentence + 1 < tokenizer.Sentences.Count) continue;
                ScoreBatch(tokenizer.Tokens.Slice(start, end - start));
                start = end;
            }
        }

        public string Text(int start, int count) => string.Join(" ", tokenizer.Tokens.Slice(start, count).ToArray().Select(Spelling));

        private string Spelling(int id) => Utf8Text.Encoding.GetString(id < known.Count ? known[id] : tokenizer.Words[id - known.Count]);

        [MethodImpl(Hot.Loop)]
        private void ScoreBatch(ReadOnlySpan<int> batch)
        {
            if (tokens.Length < batch.Length)
            {
                tokens = new int[batch.Length + BatchTokens];
                scores = new double[tokens.Length];
            }

            Span<int> ids = tokens.AsSpan(0, batch.Length);
            int knownCount = known.Count;
            for (int i = 0; i < batch.Length; i++) ids[i] = batch[i] < knownCount ? batch[i] : otherIds[batch[i] - knownCount];
            model.Score(ids, scores.AsSpan(0, ids.Length));
            for (int start = 0, length; start < ids.Length; start += length)
            {
                length = tokenizer.Sentences[Sentences.Count].Length;
                Sentences.Add(ScoreTotals.Of(ids.Slice(start, length), scores.AsSpan(start, length), isOov));
            }
        }
    }
}
