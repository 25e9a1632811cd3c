using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How much probability each n-gram of a list of terms gains, before the model is normalised again.</summary>
internal sealed class TermGains
{
    /// <summary>What one term of a short list gains.</summary>
    private const double EachTerm = 4e-3;

    /// <summary>What all terms gain together at most: the longer a list, the fewer of its terms are spoken.</summary>
    private const double AllTerms = 0.4;

    /// <summary>The highest odds that a term goes on once it has begun. Its first words may also stand alone.</summary>
    private const double MostOdds = 4;

    private readonly BackoffModel model;
    private readonly NGramCounts counts;
    private readonly int[] toModel;

    public TermGains(BackoffModel model, IReadOnlyList<SpeltTerm> terms, double boost, Job job)
    {
        this.model = model;
        string[] lines = [.. terms.SelectMany(term => term.Forms).Select(form => string.Join(" ", form))];
        double each = boost * Math.Min(EachTerm, AllTerms / terms.Count);
        double[] weights = [.. terms.SelectMany(term => term.Forms.Select(_ => each / term.Forms.Count))];

        // Counted as sentences with these weights, an n-gram's count is how often the terms are expected to bring it.
        SentenceList sentences = Corpus.FromLines(lines).Read(job.Quiet()).WithWeights(weights);
        Vocabulary vocabulary = Vocabulary.Union([model.Vocabulary, sentences.Vocabulary]).WithClosure(model.Vocabulary.IsClosed);
        counts = NGramCounter.Count(sentences, model.Order, vocabulary, job);
        toModel = vocabulary.MapTo(model.Vocabulary);
        NGrams = WithoutMarkers(counts.Trie, job);
    }

    /// <summary>The n-grams within the terms, over the model's words and the new ones.</summary>
    public NGramTrie NGrams { get; }

    public IEnumerable<(int[] NGram, double Gain)> Gains()
    {
        NGramTrie trie = counts.Trie;
        for (long history = NGramTrie.Root; history < trie.HistoryCount; history++)
        {
            if (trie.FirstChild(history) == trie.EndChild(history)) continue;
            int[] words = trie.NGram(history);
            if (words.Any(IsMarker)) continue;

            double divisor = history == NGramTrie.Root ? 1 : WithoutGoingOn(history, words);
            for (long node = trie.FirstChild(history); node < trie.EndChild(history); node++)
            {
                int word = trie.Word(node);
                if (counts.Values[node] > 0 && !IsMarker(word)) yield return ([.. words, word], counts.Values[node] / divisor);
            }
        }
    }

    private static bool IsMarker(int word) => word < Vocabulary.FirstWord;

    private static NGramTrie WithoutMarkers(NGramTrie trie, Job job)
    {
        using NativeArray<bool> keep = job.Allocate<bool>(trie.NodeCount);
        for (long node = 0; node < trie.NodeCount; node++) keep[node] = node < trie.LevelStart(2) || !trie.NGram(node).Any(IsMarker);
        NGramTrie inner = trie.Filter(keep, trie.Vocabulary, job, out IntegerArray origins);
        origins.Dispose();
        return inner;
    }

    /// <summary>How often some words of a term are expected with no more of it after them: in ordinary speech, or as a term's end.</summary>
    private double WithoutGoingOn(long history, int[] words)
    {
        long ending = counts.Trie.FindChild(history, Vocabulary.End);
        double asEnd = ending == NGramTrie.None ? 0 : counts.Values[ending];
        double goingOn = counts.Values[history] - asEnd;
        return Math.Max(InOrdinarySpeech(words) + asEnd, goingOn / MostOdds);
    }

    private double InOrdinarySpeech(int[] words)
    {
        int[] known = Array.ConvertAll(words, word => toModel[word]);
        if (known.Contains(Vocabulary.Unknown)) return 0;
        return Log10.Power(Enumerable.Range(0, known.Length).Sum(i => model.Log10Probability(known.AsSpan(0, i), known[i])));
    }
}
