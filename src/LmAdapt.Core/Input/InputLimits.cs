namespace LmAdapt.Text;

/// <summary>
/// The bounds on input that docs/formats.md states. Each lies far above real use, and turns a crash or a hang into an error.
/// </summary>
internal static class InputLimits
{
    /// <summary>The longest line in bytes: some forty million words.</summary>
    public const int LongestLine = 256 << 20;

    /// <summary>A compressed file may always expand to this many bytes.</summary>
    public const long FreeExpansion = 1L << 30;

    /// <summary>Beyond that it may expand to this many times its size. Text expands 3 to 10 times.</summary>
    public const int ExpansionRatio = 500;

    /// <summary>The bytes of a document that is held in memory.</summary>
    public const int LargestDocument = 1 << 30;

    /// <summary>
    /// What a document, or one stream of a PDF, may always unpack to. It is lower than for text, which is not held in memory.
    /// </summary>
    public const long FreeDocumentExpansion = 64 << 20;

    /// <summary>Beyond that it may unpack to this many times its size. Spreadsheets expand up to 30 times.</summary>
    public const int DocumentExpansionRatio = 100;

    /// <summary>The characters of one HTML, Markdown, LaTeX or notebook file, which is parsed in memory.</summary>
    public const int LongestPage = 64 << 20;

    /// <summary>
    /// Elements within elements. It must stay below 512, where the parser, like a browser, starts to flatten the tree.
    /// </summary>
    public const int DeepestHtml = 500;

    /// <summary>The most that a compressed file of this size may hold.</summary>
    public static long Expansion(long packed) => Math.Max(FreeExpansion, packed * ExpansionRatio);

    /// <summary>The most that a document of this size may unpack to.</summary>
    public static long DocumentExpansion(long packed) => Math.Max(FreeDocumentExpansion, packed * DocumentExpansionRatio);

    public static LmAdaptException ExpansionTooLarge(string path) => new(
        "ExpansionTooLarge",
        $"The file expands to over {ExpansionRatio} times its size, which text does not. If it is sound, unpack it first.",
        path);

    public static LmAdaptException DocumentExpansionTooLarge(string path) => new(
        "ExpansionTooLarge",
        $"The document unpacks to over {DocumentExpansionRatio} times its size, which real ones do not. If it is sound, save it as text.",
        path);

    public static LmAdaptException DocumentTooLarge(string path) =>
        new("PageTooLarge", $"The document is larger than {LargestDocument >> 30} GB. Split it, or save it as text.", path);
}
