using LmAdapt.Counting;

namespace LmAdapt.Estimation;

/// <summary>What a model is estimated from. Whole counts belong to the estimate, which overwrites them.</summary>
internal sealed record RawCounts(NGramTrie Trie, CountArray Values, NativeArray<CountDistribution>? Distributions, bool IsFractional)
{
    public static RawCounts Of(NGramCounts counts) => new(counts.Trie, new(counts.Values), counts.Distributions, counts.IsFractional);
}
