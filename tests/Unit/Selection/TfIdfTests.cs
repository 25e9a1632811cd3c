using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Tests.Selection;

public class TfIdfTests
{
    private static readonly string[] Documents = [.. Enumerable.Range(0, 12).Select(seed => string.Join(" ", Toy.Lines(seed, sentences: 6, words: 20, first: seed * 2)))];
    private static readonly Corpus Collection = Corpus.FromLines(Documents, new() { Document = DocumentUnit.Line });

    [Fact]
    public void Similarities_are_cosines_and_gamma_cuts_them()
    {
        string query = string.Join(" ", Toy.Lines(99, sentences: 8, words: 60, first: 5));
        string[] words = [.. Documents.SelectMany(document => document.Split(' ')).Distinct()];
        double[] expected = [.. Documents.Select(document => Dot(document, query) / Math.Sqrt(Dot(document, document) * Dot(query, query)))];
        DocumentSimilarity[] ranked = TfIdf.Rank(Collection, Corpus.FromLines([query]), new Job());
        Assert.Equal(expected.OrderByDescending(value => value), ranked.Select(document => document.Similarity), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(Documents.Where((_, i) => expected[i] > 0.35 * expected.Max()), Texts(0.35));
        Assert.Equal([Documents[Array.IndexOf(expected, expected.Max())]], Texts(1));

        double Dot(string a, string b) => words.Sum(word => Weight(a, word) * Weight(b, word));
        static double Weight(string text, string word) =>
            text.Split(' ').Count(other => other == word) * Math.Log(12.0 / Documents.Count(document => document.Split(' ').Contains(word)));
        IEnumerable<string> Texts(double gamma)
        {
            SentenceList chosen = TfIdf.SelectAbove(ranked, gamma, new Job()).Read(new Job());
            return Enumerable.Range(0, chosen.Count).Select(chosen.Text);
        }
    }

    [Fact]
    public void A_query_without_a_known_word_is_refused() =>
        Assert.Equal("NoKnownWord", Assert.Throws<LmAdaptException>(() => TfIdf.Rank(Collection, Corpus.FromLines(["nothing known"]), new Job())).Id);
}
