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

    public TextFormat Format { get; init; }

    /// <summary>The encoding of files without a byte-order mark; null for UTF-8.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Whether to split sentences, lower the case and drop punctuation.</summary>
    public bool Normalize { get; init; }

    /// <summary>Whether normalising spells numbers, amounts and signs out in English.</summary>
    public bool SpellNumbers { get; init; }

    /// <summary>Whether normalising makes each Chinese or Japanese character a word.</summary>
    public bool SplitCharacters { get; init; }

    /// <summary>Whether a sentence may run on over the end of a line, as in prose wrapped to a width.</summary>
    public bool JoinLines { get; init; }

    /// <summary>Whether to part words only at ASCII spaces, tabs and line ends, and change none, as tokens need.</summary>
    public bool Verbatim { get; init; }

    /// <summary>
    /// The columns of a table that hold the text, by name or by number from 1. If there are none, one is looked for.
    /// </summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public DocumentUnit Document { get; init; }

    internal void Check()
    {
        if (!Verbatim || !(Normalize || JoinLines)) return;
        throw new LmAdaptException(
            "ConflictingParameters",
            "-Verbatim cannot go with -Normalize, -SpellNumbers, -SplitCharacters or -JoinLines, which change text. Leave one out.");
    }
}
