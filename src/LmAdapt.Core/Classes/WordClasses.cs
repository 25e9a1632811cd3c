using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>Word classes and the n-gram of their sequence. With each word's share of its class they make a class model.</summary>
/// <param name="ClassOf">For each id of <paramref name="Words"/>, its class as an id of <paramref name="Sequence"/>.</param>
/// <param name="Counts">Each word's smoothed count in the text that the classes were learnt from.</param>
internal sealed record WordClasses(Vocabulary Words, int[] ClassOf, double[] Counts, BackoffModel Sequence)
{
    /// <summary>The class model over the vocabulary of <paramref name="nGrams"/>. New words join the class of the rare ones.</summary>
    /// <param name="counts">How often each word of that vocabulary is said, in any unit.</param>
    public ClassModel ToModel(string name, double[] counts, NGramTrie nGrams)
    {
        int[] classOf = Array.ConvertAll(nGrams.Vocabulary.MapTo(Words), word => ClassOf[word]);
        return new(name, Sequence, classOf, counts, nGrams);
    }
}
