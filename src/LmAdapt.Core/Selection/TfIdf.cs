using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Chooses documents by the cosine of their vectors T(d,w) = tf(d,w)·ln(D/df(w)) (Niesler and Willett).</summary>
internal static class TfIdf
{
    public const double DefaultGamma = 0.35;

    /// <summary>Every document with its similarity to the query, best first.</summary>
    public static DocumentSimilarity[] Rank(Corpus corpus, Corpus query, Job job)
    {
        SentenceList text = corpus.Read(job), queryText = query.Read(job);
        int[] frequencies = DocumentFrequencies(text, job), map = queryText.Vocabulary.MapTo(text.Vocabulary);
        double[] idf = [.. frequencies.Select(frequency => frequency == 0 ? 0 : Math.Log((double)text.Documents.Count / frequency))];
        double[] queryCounts = queryText.CountWords(job), queryVector = new double[idf.Length];
        int[] known = [.. Enumerable.Range(0, map.Length).Where(word => queryCounts[word] > 0 && frequencies[map[word]] > 0)];
        if (known.Length == 0)
        {
            throw new LmAdaptException("NoKnownWord", $"No word of the query '{query.Name}' is in the corpus '{corpus.Name}'. Check that both have the same language, case and punctuation; Import-TextCorpus -Normalize helps.");
        }

        foreach (int word in known) queryVector[map[word]] = queryCounts[word] * idf[map[word]];
        double queryLength = Math.Sqrt(queryVector.Sum(value => value * value));
        if (queryLength == 0) job.Warn("Every document has every known word of the query, so all similarities are 0. To split a file into documents, use Import-TextCorpus -Document.");
        var counts = new int[idf.Length];
        return [.. text.Documents.Select(document =>
        {
            job.Progress("Comparing documents", (double)document.First / text.Count);
            (double product, double length, long words) = Compare(text, document, idf, queryVector, counts);
            return new DocumentSimilarity(corpus, document, words, product == 0 ? 0 : Math.Min(1, product / (length * queryLength)));
        }).OrderByDescending(document => document.Similarity)];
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
        if (documents.Count == 0) throw new LmAdaptException("EmptySelection", "There is no document to choose from. Pipe in the results of Get-TfIdfSimilarity.");
        return Corpus.Concatenate([.. documents.OrderByDescending(document => document.Similarity).Take(count).GroupBy(document => document.Corpus).Select(group =>
        {
            DocumentSimilarity[] chosen = [.. group.OrderBy(document => document.Document.First)];
            SentenceList view = group.Key.Read(job).Select(
                [.. chosen.SelectMany(document => document.Document.Sentences)],
                [.. chosen.SelectMany(document => document.Document.Sentences.Select(_ => document.Similarity))]);
            return new Corpus(FormattableString.Invariant($"{chosen.Length} of {group.Key.Name}"), view);
        })]);
    }

    // In how many documents each word occurs. Markers and <unk> say nothing of a topic, and get 0.
    [MethodImpl(Hot.Loop)]
    private static int[] DocumentFrequencies(SentenceList text, Job job)
    {
        int[] frequencies = new int[text.Vocabulary.Size], lastSeen = new int[frequencies.Length];
        foreach (Document document in text.Documents)
        {
            job.Progress("Counting documents", (double)document.First / text.Count);
            for (int sentence = document.First; sentence < document.End; sentence++)
            {
                foreach (int word in text.Words(sentence))
                {
                    frequencies[word] += lastSeen[word] == document.End ? 0 : 1;
                    lastSeen[word] = document.End;
                }
            }
        }

        frequencies[Vocabulary.Unknown] = 0;
        return frequencies;
    }

    // "counts" is scratch: all zeros before and after.
    [MethodImpl(Hot.Loop)]
    private static (double Product, double Length, long Words) Compare(SentenceList text, Document document, double[] idf, double[] query, int[] counts)
    {
        double product = 0, squares = 0;
        long words = 0;
        for (int sentence = document.First; sentence < document.End; sentence++)
        {
            foreach (int word in text.Words(sentence))
            {
                // (n + 1)² − n² = 2n + 1
                squares += ((2.0 * counts[word]++) + 1) * idf[word] * idf[word];
                product += idf[word] * query[word];
                words++;
            }
        }

        for (int sentence = document.First; sentence < document.End; sentence++)
        {
            foreach (int word in text.Words(sentence)) counts[word] = 0;
        }

        return (product, Math.Sqrt(squares), words);
    }
}
