using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Reads sources into a <see cref="TokenStore"/>: blocks are tokenised in parallel and joined in order.</summary>
internal sealed class CorpusReader
{
    private readonly TokenStoreBuilder store;
    private readonly HashSet<TextSource> withText = [];
    private TextSource? current;
    private bool afterBlankLine;

    private CorpusReader(Job job) => store = new(job);

    public static TokenStore Read(IReadOnlyList<TextSource> sources, Job job)
    {
        var reader = new CorpusReader(job);
        OrderedPipeline.Run(
            sources.SelectMany(source => source.ReadBlocks(job).Select(block => new Item(source, block))), () => new Worker(), Tokenize, reader.Commit, job);
        TextSource[] empty = [.. sources.Where(source => !reader.withText.Contains(source))];
        if (reader.withText.Count == 0) throw Empty(empty.Length > 0 ? empty[0].Path : null);
        foreach (TextSource source in empty) job.Warn($"{source.Path ?? source.Name}: The text is empty, and was left out.");
        return reader.store.Build();
    }

    public static LmAdaptException Empty(string? path) => new("EmptyText", "The text is empty. Give text with at least one word.", path);

    private static void Tokenize(Item item, Worker worker)
    {
        worker.Tokenizer.Clear();
        foreach (TextBlock block in item.Source.Prepare(item.Block))
        {
            using (block) worker.Tokenizer.Add(block);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Commit(Item item, Worker worker)
    {
        Tokenizer tokenizer = worker.Tokenizer;
        if (worker.Map.Length < tokenizer.Words.Count) Array.Resize(ref worker.Map, tokenizer.Words.Count * 2);
        for (; worker.Mapped < tokenizer.Words.Count; worker.Mapped++) worker.Map[worker.Mapped] = store.Words.Add(tokenizer.Words[worker.Mapped]);
        store.AddTokens(tokenizer.Tokens, worker.Map);
        DocumentUnit unit = item.Source.Options.Document;
        long lastLine = 0;
        foreach (TokenizedSentence sentence in tokenizer.Sentences)
        {
            bool startsSource = item.Source != current, startsParagraph = startsSource || afterBlankLine || sentence.AfterBlankLine;
            if (startsSource) withText.Add(current = item.Source);
            if (unit switch { DocumentUnit.File => startsSource, DocumentUnit.BlankLine => startsParagraph, _ => sentence.Line != lastLine })
            {
                store.StartDocument(item.Source, unit == DocumentUnit.File ? 0 : sentence.Line);
            }

            store.AddSentence(sentence.Length, sentence.Line, startsParagraph);
            (afterBlankLine, lastLine) = (false, sentence.Line);
        }

        afterBlankLine |= tokenizer.EndsInBlankLine;
    }

    private sealed record Item(TextSource Source, TextBlock Block);

    private sealed class Worker
    {
        /// <summary>The store's id for each of the first <see cref="Mapped"/> ids of the tokeniser.</summary>
        internal int[] Map = [];
        internal int Mapped;

        public Tokenizer Tokenizer { get; } = new();
    }
}
