using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>The n-grams that any of some models stores. Disposing frees the places and keeps the union.</summary>
internal sealed class JoinedNGrams : IDisposable
{
    private readonly List<NGramTrie> parts;
    private readonly IntegerArray[] places;

    /// <param name="vocabulary">Has every word of the models.</param>
    public JoinedNGrams(IEnumerable<LanguageModel> models, Vocabulary vocabulary, Job job)
    {
        parts = [.. models.SelectMany(model => model.StoredNGrams).Distinct()];
        Union = TrieUnion.Of(parts, vocabulary, job, out places);
    }

    public NGramTrie Union { get; }

    /// <summary>The union alone, over all the models' words. Models that share their n-grams need no copy of them.</summary>
    public static NGramTrie UnionOf(IReadOnlyList<LanguageModel> models, Vocabulary vocabulary, Job job)
    {
        bool storeNothing = !models.Any(model => model.StoredNGrams.Any());
        if (storeNothing) models = [.. models.Select(model => model.ToBackoff(job))];
        NGramTrie[] tries = [.. models.SelectMany(model => model.StoredNGrams).Distinct()];
        if (tries.Length == 1 && tries[0].Vocabulary == vocabulary) return tries[0];
        using var joined = new JoinedNGrams(models, vocabulary, job);
        return joined.Union;
    }

    /// <summary>For each node of one of the models, its node in the union.</summary>
    public IntegerArray PlacesOf(BackoffModel model) => places[parts.IndexOf(model.Trie)];

    public void Dispose()
    {
        foreach (IntegerArray place in places) place.Dispose();
    }
}
