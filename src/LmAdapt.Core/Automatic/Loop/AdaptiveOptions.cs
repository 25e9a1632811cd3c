using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>What an <see cref="AdaptiveRecognizer"/> recognises with, and what it adapts to beside the first pass.</summary>
public sealed record AdaptiveOptions
{
    /// <summary>A folder of ONNX files, or one of PocketSphinx's; null for PocketSphinx's installed English model.</summary>
    public string? AcousticModel { get; init; }

    /// <summary>The model of the first pass; null for PocketSphinx's stock model, if that is installed.</summary>
    public LanguageModel? Model { get; init; }

    /// <summary>Slides or notes on the recordings.</summary>
    public Corpus? Text { get; init; }

    /// <summary>Names and phrases, spelt as the transcript should have them.</summary>
    public IReadOnlyList<string> Terms { get; init; } = [];

    /// <summary>Other text to draw on.</summary>
    public Corpus? Pool { get; init; }

    /// <summary>Stands in for <see cref="Pool"/>.</summary>
    public PoolIndex? Index { get; init; }

    /// <summary>How often to adapt and decode again, at most. A pass that changes nothing is the last.</summary>
    public int Iterations { get; init; } = 1;

    /// <summary>Stands in for <see cref="Terms"/>.</summary>
    internal TermList? TermList { get; init; }

    internal RecognitionOptions Recognition { get; init; } = RecognitionOptions.Default;
}
