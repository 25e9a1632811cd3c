using System.Text;

namespace LmAdapt.Text;

/// <summary>What makes one document of a corpus.</summary>
public enum DocumentUnit
{
    File,
    BlankLine,
    Line,
}

/// <summary>How files become sentences.</summary>
public sealed record TextOptions
{
    public static TextOptions Default { get; } = new();

    /// <summary>The encoding of files without a byte-order mark; null for UTF-8.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Whether to split sentences, lower the case and drop punctuation.</summary>
    public bool Normalize { get; init; }

    public DocumentUnit Document { get; init; }
}
