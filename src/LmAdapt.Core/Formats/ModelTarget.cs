namespace LmAdapt.Formats;

/// <summary>Where a model is to be written, and how.</summary>
internal sealed record ModelTarget(string Path)
{
    /// <summary>The user's original, whose options, word ids and other files are taken over. It is only read.</summary>
    public ModelSource? Like { get; init; }

    /// <summary>A file that numbers the words, for formats that hold only numbers.</summary>
    public string? WordFile { get; init; }

    /// <summary>The bits of each value above the unigrams, or 0 for as many as the format or the original has.</summary>
    public int QuantizeBits { get; init; }

    /// <summary>For a KenLM trie, the most bits of each pointer to compress, or 0 for as many as the original does.</summary>
    public int PointerBits { get; init; }
}
