using System.Runtime.CompilerServices;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>How often each n-gram up to an order occurs in some text.</summary>
[Stored("counts", 1)]
public sealed class NGramCounts : IStorable
{
    internal NGramCounts(NGramTrie trie, NativeArray<double> values, NativeArray<CountDistribution>? distributions = null, bool isFractional = false) =>
        (Trie, Values, Distributions, IsFractional) = (trie, values, distributions, isFractional || distributions is not null);

    public int Order => Trie.Order;

    public Vocabulary Vocabulary => Trie.Vocabulary;

    public OrderCounts NGramCount => Trie.NGramCount;

    internal NGramTrie Trie { get; }

    /// <summary>The count of each node. The unigrams <c>&lt;s&gt;</c> and <c>&lt;/s&gt;</c> count the sentences.</summary>
    internal NativeArray<double> Values { get; }

    /// <summary>Present for fractional counts whose occurrences all had a weight of at most 1.</summary>
    internal NativeArray<CountDistribution>? Distributions { get; }

    internal bool IsFractional { get; }

    /// <summary>Counts the n-grams of a corpus. Words outside a given vocabulary count as <c>&lt;unk&gt;</c>.</summary>
    public static NGramCounts Count(Corpus corpus, int order, Vocabulary? vocabulary, Job job) =>
        NGramCounter.Count(corpus.Read(job), order, vocabulary, job);

    /// <summary>Adds counts up, over the union of their vocabularies.</summary>
    public static NGramCounts Merge(IReadOnlyList<NGramCounts> parts, Job job)
    {
        if (parts.Any(part => part.Order != parts[0].Order))
        {
            throw new LmAdaptException("OrderMismatch", "The counts differ in order, so their sums would not fit together. Count every part with the same -Order.");
        }

        if (parts.Count == 1) return parts[0];
        NGramTrie union = TrieUnion.Of([.. parts.Select(part => part.Trie)], Vocabulary.Union([.. parts.Select(part => part.Vocabulary)]), job, out IntegerArray[] places);
        bool isFractional = parts.Any(part => part.IsFractional);
        NativeArray<double> values = job.Allocate<double>(union.NodeCount);
        NativeArray<CountDistribution>? distributions = isFractional && parts.All(part => !part.IsFractional || part.Distributions is not null)
            ? job.Allocate<CountDistribution>(union.NodeCount) : null;
        job.Progress("Adding counts");
        TrieUnion.SweepParts(places, union.NodeCount, job, [MethodImpl(Hot.Loop)] (k, begin, end) =>
        {
            (NGramCounts part, IntegerArray place) = (parts[k], places[k]);
            for (long node = begin; node < end; node++)
            {
                values[place[node]] += part.Values[node];
                if (distributions is not null) distributions[place[node]] += part.Distributions?[node] ?? CountDistribution.OfCertain(part.Values[node]);
            }
        });
        foreach (IntegerArray place in places) place.Dispose();
        return new(union, values, distributions, isFractional);
    }

    public override string ToString() => FormattableString.Invariant($"{Order}-gram counts ({NGramCount})");

    internal static NGramCounts Read(StoreReader reader, int version)
    {
        NGramTrie trie = reader.ReadObject<NGramTrie>();
        bool isFractional = reader.ReadBoolean();
        NativeArray<double> values = reader.ReadArray<double>();
        NativeArray<CountDistribution>? distributions = reader.ReadBoolean() ? reader.ReadArray<CountDistribution>() : null;
        reader.Require(values.Length == trie.NodeCount && (distributions?.Length ?? values.Length) == values.Length);
        return new(trie, values, distributions, isFractional);
    }

    /// <summary>Frees the values of counts that were only a step on the way. The trie stays.</summary>
    internal void FreeValues()
    {
        Values.Dispose();
        Distributions?.Dispose();
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(Trie);
        writer.Write(IsFractional);
        writer.WriteArray(Values);
        writer.Write(Distributions is not null);
        if (Distributions is not null) writer.WriteArray(Distributions);
    }
}
