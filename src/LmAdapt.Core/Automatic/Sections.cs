using System.Runtime.CompilerServices;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// A pool cut into stretches the size of a chapter, to be ranked by how well they foretell a talk's words. Common words count too,
/// so this finds the talk's kind of language as well as its subject. A section also gains by the fit of its whole document, which
/// keeps a book or a course together even where one part shares few words with the talk.
/// </summary>
internal sealed class Sections
{
    private const int SectionWords = 8_000;

    // A stretch's own word shares get up to this weight beside those of ordinary text; one of HalfWeightWords gets half of it.
    private const double OwnWeight = 0.5;
    private const double HalfWeightWords = 2_000;

    private readonly SentenceList text;
    private readonly int[] bounds;
    private readonly int[] firstOfDocument;

    public Sections(SentenceList text)
    {
        this.text = text;
        var starts = new List<int>();
        var firsts = new List<int>();
        foreach (Document document in text.Documents)
        {
            firsts.Add(starts.Count);
            starts.AddRange(Cut(document));
        }

        bounds = [.. starts, text.Count];
        firstOfDocument = [.. firsts, starts.Count];
    }

    private int Count => bounds.Length - 1;

    /// <summary>For each section, the log10 likelihood that it and its document add to a text with these counts.</summary>
    /// <param name="counts">By the pool's word ids.</param>
    /// <param name="usualShares">The word shares of ordinary text, above 0 for every word of the pool.</param>
    public double[] Fit(double[] counts, double[] usualShares, Job job)
    {
        var query = new Query(counts, usualShares);
        var scores = new double[Count];
        job.For(firstOfDocument.Length - 1, 1 + (firstOfDocument.Length / 64), (begin, end) =>
        {
            for (int document = (int)begin; document < end; document++) FitDocument(document, query, scores, job);
        });
        return scores;
    }

    /// <summary>The best sections with <paramref name="words"/> words in all, leaving out those that score below <paramref name="least"/>.</summary>
    public SentenceList Best(double[] scores, long words, double least)
    {
        IEnumerable<int> ranked = Ranking.Ascending(Array.ConvertAll(scores, score => -score)).TakeWhile(section => scores[section] >= least);
        return Stretches.Head(text, bounds, ranked, words);
    }

    /// <summary>The first sentence of each of the document's sections, which are equally long.</summary>
    private IEnumerable<int> Cut(Document document)
    {
        long words = document.Sentences.Sum(sentence => (long)text.Words(sentence).Length);
        long sections = Math.Max(1, words / SectionWords);
        long passed = 0;
        long started = 0;
        foreach (int sentence in document.Sentences)
        {
            if (started < sections && passed * sections >= started * words)
            {
                started++;
                yield return sentence;
            }

            passed += text.Words(sentence).Length;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void FitDocument(int document, Query query, double[] scores, Job job)
    {
        var inSection = new long[query.SlotCount];
        var inDocument = new long[query.SlotCount];
        int[] slots = query.Slots;
        for (int section = firstOfDocument[document]; section < firstOfDocument[document + 1]; section++)
        {
            job.Progress("Comparing documents", (double)section / Count);
            for (int sentence = bounds[section]; sentence < bounds[section + 1]; sentence++)
            {
                foreach (int word in text.Words(sentence)) inSection[slots[word]]++;
            }

            scores[section] = query.Gain(inSection);
            for (int slot = 0; slot < inSection.Length; slot++) inDocument[slot] += inSection[slot];
            inSection.AsSpan().Clear();
        }

        double documentGain = query.Gain(inDocument);
        for (int section = firstOfDocument[document]; section < firstOfDocument[document + 1]; section++) scores[section] += documentGain;
    }

    /// <summary>The talk's words, numbered from 1. Slot 0 stands for all other words.</summary>
    private sealed class Query
    {
        private readonly double[] counts;
        private readonly double[] usualShares;
        private readonly double total;

        public Query(double[] wordCounts, double[] wordShares)
        {
            int[] words = [.. Enumerable.Range(0, wordCounts.Length).Where(word => word >= Vocabulary.FirstWord && wordCounts[word] > 0)];
            Slots = new int[wordCounts.Length];
            for (int i = 0; i < words.Length; i++) Slots[words[i]] = i + 1;
            counts = [0, .. words.Select(word => wordCounts[word])];
            usualShares = [1, .. words.Select(word => wordShares[word])];
            total = counts.Sum();
        }

        public int[] Slots { get; }

        public int SlotCount => counts.Length;

        /// <summary>Σ c(w)·log10(1 − λ + λ·p_stretch(w)/p_usual(w)), given the stretch's count of each slot.</summary>
        [MethodImpl(Hot.Loop)]
        public double Gain(long[] found)
        {
            double words = found.Sum();
            double weight = OwnWeight * words / (words + HalfWeightWords);
            double odds = weight / (1 - weight) / words;
            double gain = total * Log10.Of(1 - weight);
            for (int slot = 1; slot < found.Length; slot++)
            {
                if (found[slot] > 0) gain += counts[slot] * Log10.Of(1 + (odds * found[slot] / usualShares[slot]));
            }

            return gain;
        }
    }
}
