using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Which recogniser to run, and how.</summary>
internal sealed record RecognitionOptions
{
    public const string PocketSphinxName = "PocketSphinx";

    public static RecognitionOptions Default { get; } = new();

    /// <summary><see cref="PocketSphinxName"/>, or the name or path of a program.</summary>
    public string Decoder { get; init; } = PocketSphinxName;

    /// <summary>For PocketSphinx, further options; for another program, all its arguments, with placeholders.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    public Lexicon? Lexicon { get; init; }

    /// <summary>A folder of ONNX files, or one of PocketSphinx's; null for PocketSphinx's installed English model.</summary>
    public string? AcousticModel { get; init; }

    /// <summary>For the built-in decoder.</summary>
    public SearchChoices Search { get; init; } = SearchChoices.None;

    /// <summary>For the built-in decoder: what other recognitions have encoded already.</summary>
    public SharedEncodings? SharedEncodings { get; init; }

    /// <summary>Where to put each utterance's lattice, as <c>id.lat</c>.</summary>
    public string? LatticeFolder { get; init; }

    /// <summary>The folder that relative paths among the arguments start from.</summary>
    public string? WorkingFolder { get; init; }

    /// <summary>What another program writes.</summary>
    public TranscriptFormat OutputFormat { get; init; }

    /// <summary>The encoding that another program writes in; null for UTF-8.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Whether variant tokens stay in the transcript, rather than becoming their words.</summary>
    public bool KeepVariants { get; init; }

    public bool NamesPocketSphinx => Decoder.Equals(PocketSphinxName, StringComparison.OrdinalIgnoreCase);
}
