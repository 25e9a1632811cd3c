using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Chooses documents by the cosine of their vectors T(d,w) = tf(d,w)·ln(D/df(w)) (Niesler and Willett).</summary>
internal static class TfIdf
{
    public const double DefaultGamma = 0.35;

    /// <summary>Every document with its similarity to the query, best first.</summary>
    public static DocumentSimilarity[] Rank(Corpus corpus, Corpus query, Job job)
    {
        SentenceList text = corpus.Read(job);
        SentenceList queryText = query.Read(job);
        int[] bounds = [.. text.Documents.Select(document => document.First), text.Count];
        var index = new TfIdfIndex(text, bounds, TermWeighting.Plain, job);
        double[] queryCounts = queryText.Vocabulary.Move(queryText.CountWords(job), text.Vocabulary);
        int[] frequencies = [.. index.Frequencies.Where((frequency, word) => frequency > 0 && queryCounts[word] > 0)];
        if (frequencies.Length == 0)
        {
            throw new LmAdaptException(
                "NoKnownWord",
                $"No word of the query '{query.Name}' is in the corpus '{corpus.Name}'. "
                + "Check that both have the same language, case and punctuation; Import-TextCorpus -Normalize helps.");
        }

        if (frequencies.All(frequency => frequency == index.Count))
        {
            job.Warn("Every document has every known word of the query, so all similarities are 0. "
                + "To split a file into documents, use Import-TextCorpus -Document.");
        }

        double[] similarities = index.Similarities(queryCounts, job);
        return [.. text.Documents
            .Select((document, i) => new DocumentSimilarity(corpus, document, WordCount(text, document), similarities[i]))
            .OrderByDescending(document => document.Similarity)];
    }

    /// <summary>The documents with S > γ·Smax, and always the best one.</summary>
    public static Corpus SelectAbove(IReadOnlyList<DocumentSimilarity> documents, double gamma, Job job)
    {
        double best = documents.Select(document => document.Similarity).DefaultIfEmpty().Max();
        return SelectBest(documents, Math.Max(1, documents.Count(document => document.Similarity > gamma * best)), job);
    }

    /// <summary>The best documents, in their corpus's order. Each sentence has its document's similarity as its score.</summary>
    public static Corpus SelectBest(IReadOnlyList<DocumentSimilarity> documents, int count, Job job)
    {
        if (documents.Count == 0)
        {
            throw new LmAdaptException("EmptySelection", "There is no document to choose from. Pipe in the results of Get-TfIdfSimilarity.");
        }

        IEnumerable<DocumentSimilarity> best = documents.OrderByDescending(document => document.Similarity).Take(count);
        return Corpus.Concatenate([.. best.GroupBy(document => document.Corpus).Select(group => View(group.Key, group, job))]);
    }

    private static Corpus View(Corpus corpus, IEnumerable<DocumentSimilarity> documents, Job job)
    {
        DocumentSimilarity[] chosen = [.. documents.OrderBy(document => document.Document.First)];
        int[] sentences = [.. chosen.SelectMany(document => document.Document.Sentences)];
        double[] scores = [.. chosen.SelectMany(document => document.Document.Sentences.Select(_ => document.Similarity))];
        return new(FormattableString.Invariant($"{chosen.Length} of {corpus.Name}"), corpus.Read(job).Select(sentences, scores));
    }

    private static long WordCount(SentenceList text, Document document) =>
        document.Sentences.Sum(sentence => (long)text.Words(sentence).Length);
}
