namespace LmAdapt.Formats;

/// <summary>The choices that <c>build_binary trie</c> offers.</summary>
internal sealed record KenLMTrieOptions
{
    public const int MostCodeBits = 25;

    /// <summary>Its <c>-q</c>, or 0 for exact values.</summary>
    public int ProbabilityBits { get; init; }

    /// <summary>Its <c>-b</c>.</summary>
    public int BackoffBits { get; init; }

    /// <summary>Its <c>-a</c>: the most high bits of a pointer that may move into an array, or null for no array.</summary>
    public int? PointerBits { get; init; }

    /// <summary>False for its <c>-v</c>.</summary>
    public bool HasWords { get; init; } = true;

    /// <summary>Its <c>-p</c>, which a trie records and does not use.</summary>
    public float Multiplier { get; init; } = KenLMHeader.UsualMultiplier;

    public bool IsQuantized => ProbabilityBits > 0;

    public KenLMKind Kind => (IsQuantized, PointerBits) switch
    {
        (false, null) => KenLMKind.Trie,
        (true, null) => KenLMKind.QuantizedTrie,
        (false, _) => KenLMKind.ArrayTrie,
        (true, _) => KenLMKind.QuantizedArrayTrie,
    };
}
