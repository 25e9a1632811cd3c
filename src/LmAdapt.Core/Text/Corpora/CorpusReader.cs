using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Reads sources into a <see cref="TokenStore"/>: blocks are tokenised in parallel and joined in order.</summary>
internal sealed class CorpusReader
{
    private readonly TokenStoreBuilder store;
    private readonly HashSet<TextSource> withText = [];
    private TextSource? current;
    private bool afterBlankLine;
    private long lastLine;

    private CorpusReader(Job job) => store = new(job);

    public static TokenStore Read(IReadOnlyList<TextSource> sources, Job job)
    {
        var reader = new CorpusReader(job);
        OrderedPipeline.Run(
            sources.SelectMany(source => source.ReadBlocks(job).Select(block => new Item(source, block))), () => new Worker(), Tokenize, reader.Commit, job);
        ReportEmpty(sources, reader.withText, job);
        return reader.store.Build();
    }

    /// <summary>Warns of each source that gave no text. If none gave any, that is an error.</summary>
    public static void ReportEmpty(IReadOnlyList<TextSource> sources, HashSet<TextSource> withText, Job job)
    {
        TextSource[] empty = [.. sources.Where(source => !withText.Contains(source) && source.Fault is null)];
        if (withText.Count == 0)
        {
            throw sources.Select(source => source.Fault).FirstOrDefault(fault => fault is not null) ?? Empty(empty.FirstOrDefault()?.Path);
        }

        foreach (TextSource source in empty) job.Warn($"{source.Path ?? source.Name}: The text is empty, and was left out.");
    }

    public static LmAdaptException Empty(string? path) => new("EmptyText", "The text is empty. Give text with at least one word.", path);

    private static void Tokenize(Item item, Worker worker)
    {
        worker.Choose(item.Source.Options.Verbatim);
        using TextBlock block = item.Source.Prepare(item.Block);
        worker.Tokenizer.Read(block);
    }

    [MethodImpl(Hot.Loop)]
    private void Commit(Item item, Worker worker)
    {
        Tokenizer tokenizer = worker.Tokenizer;
        MapNewWords(worker, item.Source.Options.Verbatim);
        store.AddTokens(tokenizer.Tokens, worker.Map);
        DocumentUnit unit = item.Source.Options.Document;
        foreach (TokenizedSentence sentence in tokenizer.Sentences)
        {
            bool startsSource = item.Source != current;
            bool startsParagraph = startsSource || afterBlankLine || sentence.AfterBlankLine;
            bool startsDocument = unit switch
            {
                DocumentUnit.File => startsSource,
                DocumentUnit.BlankLine => startsParagraph,
                _ => startsSource || sentence.Line != lastLine,
            };
            if (startsSource) withText.Add(item.Source);
            if (startsDocument) store.StartDocument(item.Source, unit == DocumentUnit.File ? 0 : sentence.Line);
            store.AddSentence(sentence.Length, sentence.Line, startsParagraph);
            current = item.Source;
            afterBlankLine = false;
            lastLine = sentence.Line;
        }

        afterBlankLine |= tokenizer.EndsInBlankLine;
    }

    [MethodImpl(Hot.Loop)]
    private void MapNewWords(Worker worker, bool verbatim)
    {
        WordTable words = worker.Tokenizer.Words;
        if (worker.Map.Length < words.Count) Array.Resize(ref worker.Map, words.Count * 2);
        for (; worker.Mapped < words.Count; worker.Mapped++)
        {
            // The markers are in every table, whether the text has them or not.
            bool keepsSpelling = verbatim && worker.Mapped >= Vocabulary.FirstWord;
            ReadOnlySpan<byte> word = words[worker.Mapped];
            worker.Map[worker.Mapped] = keepsSpelling ? store.Words.AddVerbatim(word) : store.Words.Add(word);
        }
    }

    private sealed record Item(TextSource Source, TextBlock Block);

    private sealed class Worker
    {
        /// <summary>The store's id for each of the first <see cref="Mapped"/> ids of the tokeniser.</summary>
        internal int[] Map = [];
        internal int Mapped;

        private bool isVerbatim;

        public Tokenizer Tokenizer { get; private set; } = new();

        /// <summary>The same bytes may be another word in verbatim text, so a change of kind starts a new table.</summary>
        public void Choose(bool verbatim)
        {
            if (verbatim == isVerbatim) return;
            isVerbatim = verbatim;
            Tokenizer = new();
            Mapped = 0;
        }
    }
}
