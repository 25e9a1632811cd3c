using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Takes the best of a text's ranked passages or sections.</summary>
internal static class Stretches
{
    /// <summary>The first sentences of the ranked stretches that make up <paramref name="words"/> words, in the text's order.</summary>
    /// <param name="bounds">The first sentence of each stretch, and then the number of sentences.</param>
    public static SentenceList Head(SentenceList text, int[] bounds, IEnumerable<int> ranked, long words)
    {
        var sentences = new List<int>();
        foreach (int stretch in ranked)
        {
            for (int sentence = bounds[stretch]; sentence < bounds[stretch + 1] && words > 0; sentence++)
            {
                sentences.Add(sentence);
                words -= text.Words(sentence).Length;
            }

            if (words <= 0) break;
        }

        return Ranking.View(text, [.. sentences]);
    }
}
