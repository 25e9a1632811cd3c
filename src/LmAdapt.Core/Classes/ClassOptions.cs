using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Style;

internal sealed record ClassOptions
{
    /// <summary>Clustering holds four square tables of the classes: half a gigabyte at this size.</summary>
    public const int MostClasses = 4000;

    public static ClassOptions Default { get; } = new();

    public int ClassCount { get; init; } = 200;

    public int Order { get; init; } = 3;

    /// <summary>The most passes over the words. Clustering stops sooner when no word moves.</summary>
    public int Iterations { get; init; } = 10;

    /// <summary>Words seen less often share the class of the unknown word.</summary>
    public int MinCount { get; init; } = 3;

    public Smoothing Smoothing { get; init; }

    /// <summary>The model's words; null for those of <see cref="NGramsOf"/>, or else of the text.</summary>
    public Vocabulary? Vocabulary { get; init; }

    /// <summary>The model whose n-grams the back-off form stores; null for the n-grams of the text.</summary>
    public LanguageModel? NGramsOf { get; init; }
}
