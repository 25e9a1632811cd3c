using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Evaluation;

/// <summary>A word that may come next, or the sentence's end.</summary>
public sealed class NextWord
{
    private NextWord(string word, double log10Probability) => (Word, Log10Probability) = (word, log10Probability);

    public string Word { get; }

    public double Probability => Log10.Power(Log10Probability);

    public double Log10Probability { get; }

    /// <summary>The likeliest words after <paramref name="history"/>, best first. An empty history is a sentence's start; any other may stand anywhere.</summary>
    internal static NextWord[] After(LanguageModel model, string history, int count, Job job)
    {
        Vocabulary vocabulary = model.Vocabulary;
        string[] words = history.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        int[] context = words.Length == 0 ? [Vocabulary.Start] : [.. words.Select(vocabulary.IdOf)];
        foreach (string word in words.Skip(words.Length - model.Order + 1).Where(word => !vocabulary.Contains(word)))
        {
            job.Warn($"The model does not know '{word}', which counts as <unk>.");
        }

        var scores = new double[vocabulary.Size];
        job.For(scores.Length, 1 << 12, (begin, end) =>
        {
            for (long word = begin; word < end; word++) scores[word] = model.Log10Probability(context, (int)word);
        });
        return [.. Enumerable.Range(vocabulary.Size - vocabulary.Count, vocabulary.Count).Where(word => word != Vocabulary.Start)
            .OrderByDescending(word => scores[word]).Take(count).Select(word => new NextWord(vocabulary[word], scores[word]))];
    }
}
