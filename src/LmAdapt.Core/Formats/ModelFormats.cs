namespace LmAdapt.Formats;

/// <summary>The table of model formats.</summary>
internal static class ModelFormats
{
    /// <summary>
    /// The first that recognises a file or folder reads it. ARPA, which may begin with any text, takes the remaining files.
    /// </summary>
    public static IReadOnlyList<ModelFileFormat> All { get; } =
    [
        new BinaryModelFormat(),
        new KenLMTrieFormat(),
        new ProbingFormat(),
        new SphinxFormat(),
        new KaldiFolderFormat(),
        new VoskFormat(),
        new FstFormat(),
        new ConstArpaFormat(),
        new PyCtcDecodeFormat(),
        new ArpaFormat(),
    ];
}
