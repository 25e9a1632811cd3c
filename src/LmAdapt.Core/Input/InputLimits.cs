namespace LmAdapt.Text;

/// <summary>The bounds on input that docs/formats.md states. Each lies far above real use, and turns a crash or a hang into an error.</summary>
internal static class InputLimits
{
    /// <summary>The longest line in bytes: some forty million words.</summary>
    public const int LongestLine = 256 << 20;

    /// <summary>A compressed file may always expand to this many bytes.</summary>
    public const long FreeExpansion = 1L << 30;

    /// <summary>Beyond that it may expand to this many times its size. Text expands 3 to 10 times.</summary>
    public const int ExpansionRatio = 500;

    /// <summary>The characters of one HTML page, which is parsed in memory.</summary>
    public const int LongestPage = 64 << 20;

    /// <summary>Elements within elements. It must stay below 512, where the parser, like a browser, starts to flatten the tree.</summary>
    public const int DeepestHtml = 500;
}
