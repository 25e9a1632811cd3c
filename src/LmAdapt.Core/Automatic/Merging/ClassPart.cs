using System.Runtime.CompilerServices;
using LmAdapt.Style;

namespace LmAdapt.Adaptation;

/// <summary>A class model over the union's vocabulary. It stores no histories of words, so its odds are the same after all.</summary>
internal sealed class ClassPart(ClassModel model, int column) : IGatedPart
{
    private readonly ClassRows rows = new(model.Sequence);

    [MethodImpl(Hot.Loop)]
    public void Score(HistoryBatch batch)
    {
        Span<int> buffer = stackalloc int[model.Order];
        for (int index = 0; index < batch.Count; index++)
        {
            HistoryScores scores = batch[index];
            ReadOnlySpan<int> context = batch.Context(index);
            if (context.IsEmpty) ScoreUnigrams(scores);
            else if (!scores.Words.IsEmpty) ScoreAfter(rows.After(model.ClassesOf(context, buffer)), scores);
        }
    }

    private void ScoreUnigrams(HistoryScores scores)
    {
        foreach (int word in scores.Words) scores[word, column] = Log10.Power(model.Log10Probability([], word));
    }

    [MethodImpl(Hot.Inline)]
    private void ScoreAfter(float[] classes, HistoryScores scores)
    {
        for (int row = 0; row < scores.Words.Length; row++) scores[row, column] = model.Probability(scores.Words[row], classes);
    }
}
