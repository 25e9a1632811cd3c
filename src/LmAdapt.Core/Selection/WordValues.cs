using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Carries one number a word from one vocabulary to another.</summary>
internal static class WordValues
{
    /// <summary>Values by the ids of <paramref name="from"/> as values by those of <paramref name="to"/>; 0 for a word that only the second has.</summary>
    public static double[] Move(this Vocabulary from, double[] values, Vocabulary to) =>
        Array.ConvertAll(to.MapTo(from), id => id == Vocabulary.Unknown ? 0 : values[id]);
}
