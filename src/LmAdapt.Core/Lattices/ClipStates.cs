using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Scores a path as the built-in decoder does, to which a clip is not a sentence. It may begin and end within one, and a sentence may
/// end between any two of its words.
/// </summary>
internal sealed class ClipStates(LanguageModel model) : ILatticeStates
{
    /// <summary>The probability that a clip starts where a sentence does, and that it ends where one does.</summary>
    public const double WholeSentenceShare = 0.5;

    /// <summary>Where a cut falls by chance, any word is as likely to be the last as this.</summary>
    public const double UsualSentenceEnd = 0.06;

    private readonly HistoryStates histories = new(model);

    /// <summary>Every other state is a history's number plus 1.</summary>
    public int Start => 0;

    [MethodImpl(Hot.Loop)]
    public (int Next, double Score) Step(int state, int word)
    {
        bool isFirst = state == Start;
        (int goingOn, double score) = histories.Step(isFirst ? histories.Empty : state - 1, word);
        (int afterBreak, double scoreAfterBreak) = histories.Step(histories.Start, word);
        double goesOn = (isFirst ? 1 - WholeSentenceShare : 1) * Log10.Exp(score);
        double breaks = (isFirst ? WholeSentenceShare : Ends(state)) * Log10.Exp(scoreAfterBreak);
        int next = word == Vocabulary.Unknown ? histories.Empty : breaks > goesOn ? afterBreak : goingOn;
        return (next + 1, Log10.Ln(goesOn + breaks));
    }

    public double Finish(int state) => Log10.Ln((WholeSentenceShare * Ends(state)) + ((1 - WholeSentenceShare) * UsualSentenceEnd));

    // The probability that a sentence ends here.
    private double Ends(int state) => state == Start ? 1 : Log10.Exp(histories.Finish(state - 1));
}
