using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Rewrites a corpus in an acoustic model's tokens. Documents, lines and weights stay as they are.</summary>
internal sealed class TokenCorpus
{
    private const int NeMoOffset = 100;
    private const int FirstSurrogate = 0xD800;
    private const int SentencesAtOnce = 1 << 14;
    private const int UnspeltWordsNamed = 5;

    private readonly SentenceList text;
    private readonly TokenSplitter splitter;
    private readonly TokenSpelling spelling;
    private readonly Job job;
    private readonly CaseFitting fitting;
    private readonly TokenStoreBuilder store;

    // The provisional id in the store of each token that has occurred.
    private readonly Dictionary<int, int> storedIds = [];
    private readonly List<int> batch = [];
    private readonly int[] sameIds;
    private int[][] wordTokens = [];
    private long unknownTokens;
    private long allTokens;

    private TokenCorpus(SentenceList text, TokenSplitter splitter, TokenSpelling spelling, Job job)
    {
        this.text = text;
        this.splitter = splitter;
        this.spelling = spelling;
        this.job = job;
        fitting = new CaseFitting(splitter, isAllowed: !text.Documents.Any(document => document.Origin.Source.Options.Verbatim));
        store = new TokenStoreBuilder(job);
        sameIds = [.. Enumerable.Range(0, Vocabulary.FirstWord + splitter.Pieces.Count)];
    }

    public static Corpus Convert(Corpus corpus, TokenSplitter splitter, TokenSpelling spelling, Job job)
    {
        if (spelling == TokenSpelling.NeMo && splitter.Pieces.Keys.Max() >= FirstSurrogate - NeMoOffset)
        {
            throw TokenSplitter.Invalid(
                splitter.Path, "The tokenizer has more tokens than NeMo's spelling has characters. Use -Spelling Piece.");
        }

        return new Corpus($"{corpus.Name} in tokens", new TokenCorpus(corpus.Read(job), splitter, spelling, job).Convert());
    }

    // The source stands in for its file, and tells whatever matches a text's spelling to a model's to leave the tokens alone.
    private static TextSource AsVerbatim(TextSource source) =>
        TextSource.OfLines(source.Name, source.Path, [], new() { Verbatim = true });

    private SentenceList Convert()
    {
        double[] counts = text.WithWeights(null).CountWords(job);
        if (splitter.SplitsWordsAlone) SplitWords(counts);
        Dictionary<TextSource, TextSource> sources = text.Documents
            .Select(document => document.Origin.Source)
            .Distinct()
            .ToDictionary(source => source, AsVerbatim);
        foreach (Document document in text.Documents)
        {
            store.StartDocument(sources[document.Origin.Source], document.Origin.Line);
            for (int first = document.First; first < document.End; first += SentencesAtOnce)
            {
                job.Progress("Writing tokens", (double)first / text.Count);
                AddSentences(first, Math.Min(SentencesAtOnce, document.End - first));
            }
        }

        fitting.SayIfUsed(job);
        if (unknownTokens > 0) WarnOfUnknown(counts);
        return new(store.Build(), null, text.Weights, text.Scores);
    }

    private void SplitWords(double[] counts)
    {
        wordTokens = new int[counts.Length][];
        job.For(counts.Length, 1 << 10, (begin, end) =>
        {
            job.Progress("Cutting words", (double)begin / counts.Length);
            for (int word = (int)begin; word < end; word++)
            {
                if (word < Vocabulary.FirstWord) wordTokens[word] = [splitter.Unknown];
                else if (counts[word] > 0) wordTokens[word] = fitting.Split(text.Vocabulary.WrittenText(word));
            }
        });
    }

    [MethodImpl(Hot.Loop)]
    private void AddSentences(int first, int count)
    {
        int[][]? whole = splitter.SplitsWordsAlone ? null : SplitSentences(first, count);
        for (int index = first; index < first + count; index++)
        {
            int start = batch.Count;
            if (whole is null) AddWords(text.Words(index));
            else Add(whole[index - first]);

            // A corpus has no empty sentences, and a tokenizer may normalise a sentence away.
            if (batch.Count == start) Add(splitter.Unknown);
            batch.Add(Vocabulary.End);
            store.AddSentence(batch.Count - start, text.Line(index), text.StartsParagraph(index));
        }

        store.AddTokens(batch.ToArray(), sameIds);
        batch.Clear();
    }

    private int[][] SplitSentences(int first, int count)
    {
        var tokens = new int[count][];
        job.For(count, 1 << 8, (begin, end) =>
        {
            for (int i = (int)begin; i < end; i++) tokens[i] = fitting.Split(text.Text(first + i));
        });
        return tokens;
    }

    [MethodImpl(Hot.Inline)]
    private void AddWords(ReadOnlySpan<int> words)
    {
        for (int i = 0; i < words.Length; i++)
        {
            if (i > 0 && splitter.Separator != TokenSplitter.NoToken) Add(splitter.Separator);
            Add(wordTokens[words[i]]);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Add(int[] tokens)
    {
        foreach (int token in tokens) Add(token);
    }

    [MethodImpl(Hot.Inline)]
    private void Add(int token)
    {
        if (!storedIds.TryGetValue(token, out int id))
        {
            id = store.Words.AddVerbatim(Spell(token));
            storedIds.Add(token, id);
        }

        allTokens++;
        if (token == splitter.Unknown) unknownTokens++;
        batch.Add(id);
    }

    private string Spell(int token)
    {
        if (spelling == TokenSpelling.NeMo && token != TokenSplitter.NoToken) return char.ConvertFromUtf32(token + NeMoOffset);
        if (token == splitter.Unknown) return Vocabulary.Markers[Vocabulary.Unknown];
        string piece = splitter.Pieces[token];
        if (piece == " ") return "|";
        if (piece.Length > 0 && piece.All(character => character > ' ') && piece is not ("<s>" or "</s>")) return piece;
        throw TokenSplitter.Invalid(
            splitter.Path, $"The token '{piece}' cannot be a word of a model. Use -Spelling NeMo, or mend the tokenizer.");
    }

    private void WarnOfUnknown(double[] counts)
    {
        IEnumerable<string> unspelt = Enumerable.Range(0, counts.Length)
            .Where(word => counts[word] > 0 && word is not (Vocabulary.Start or Vocabulary.End))
            .OrderByDescending(word => counts[word])
            .Select(text.Vocabulary.WrittenText)
            .Where(word => fitting.Split(word).Contains(splitter.Unknown))
            .Take(UnspeltWordsNamed);
        string share = FormattableString.Invariant($"{unknownTokens} of {allTokens} tokens");
        job.Warn($"{splitter.Path}: {share} are unknown, as in: {string.Join(" ", unspelt)}. "
            + "Import-TextCorpus -Normalize -SpellNumbers removes punctuation and digits.");
    }
}
