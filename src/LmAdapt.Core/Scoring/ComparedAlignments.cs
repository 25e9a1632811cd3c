using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>Two systems' alignments with one reference, from which a report shows where they differ.</summary>
internal sealed class ComparedAlignments(IReadOnlyList<(AlignedUtterance Before, AlignedUtterance After)> pairs)
{
    // They are kept beside the comparison and not in it, so that it stays a plain record that equals another with the same figures.
    private static readonly ConditionalWeakTable<WordErrorComparison, ComparedAlignments> Kept = new();

    public IReadOnlyList<(AlignedUtterance Before, AlignedUtterance After)> Pairs { get; } = pairs;

    public static ComparedAlignments? Of(WordErrorComparison comparison) => Kept.TryGetValue(comparison, out ComparedAlignments? kept) ? kept : null;

    public WordErrorComparison KeepWith(WordErrorComparison comparison)
    {
        Kept.Add(comparison, this);
        return comparison;
    }
}
