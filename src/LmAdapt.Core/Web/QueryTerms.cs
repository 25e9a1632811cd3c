using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Web;

/// <summary>An n-gram that marks a domain.</summary>
/// <param name="Order">Its number of words.</param>
/// <param name="Count">How often the in-domain text has it.</param>
/// <param name="Score">p·ln(p/q), with p its share of the in-domain text and q its probability in the background.</param>
public sealed record QueryTerm(string Term, int Order, double Count, double Score)
{
    public override string ToString() => Term;
}

/// <summary>Chooses search terms by their part in the relative entropy of a domain to the background (Sethy et al.).</summary>
internal static class QueryTerms
{
    /// <summary>The probability of a word that the background lacks. Its <c>&lt;unk&gt;</c> stands for all such words together, if it has one.</summary>
    private const double Log10Unseen = -7;

    /// <summary>The terms of positive score: longest first, and best first within a length.</summary>
    public static IReadOnlyList<QueryTerm> Find(SentenceList text, BackoffModel background, int order, double minCount, int first, Job job)
    {
        NGramCounts counts = NGramCounter.Count(text, order, null, job);
        NGramTrie trie = counts.Trie;
        int[] map = trie.Vocabulary.MapTo(background.Vocabulary);
        // The unigram section of a smoothed model is not how often it says a word.
        double[] marginal = StationaryDistribution.OfWords(background, job);
        double tokens = text.CountWords(job).Sum();
        var terms = new List<QueryTerm>();
        for (int length = trie.Order; length >= 1 && terms.Count < first; length--)
        {
            var scored = new List<(long Node, double Score)>();
            for (long node = trie.LevelStart(length); node < trie.LevelStart(length + 1); node++)
            {
                if (node % 65536 == 0) job.Progress("Scoring terms");
                if (counts.Values[node] < minCount) continue;
                int[] ngram = trie.NGram(node);
                if (ngram.Min() < Vocabulary.FirstWord) continue;
                double p = counts.Values[node] / tokens, log10Q = Log10Joint([.. ngram.Select(word => map[word])], background, marginal);
                scored.Add((node, p * (Log10.Of(p) - log10Q) * Math.Log(10)));
            }

            terms.AddRange(scored.Where(term => term.Score > 0).OrderByDescending(term => term.Score).Take(first - terms.Count).Select(term =>
                new QueryTerm(string.Join(" ", trie.NGram(term.Node).Select(word => trie.Vocabulary[word])), length, counts.Values[term.Node], term.Score)));
        }

        if (terms.Count == 0) job.Warn("No n-gram is both repeated and likelier in the text than in the background. Give more text, or lower -MinCount.");
        return terms;
    }

    private static double Log10Joint(int[] ngram, BackoffModel model, double[] marginal)
    {
        double sum = 0;
        for (int i = 0; i < ngram.Length; i++)
        {
            sum += ngram[i] == Vocabulary.Unknown ? Log10Unseen : i == 0 ? Log10.Of(marginal[ngram[0]]) : model.Log10Probability(ngram.AsSpan(0, i), ngram[i]);
        }

        return sum;
    }
}
