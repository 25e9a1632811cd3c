using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>What the user has given about one talk, spelt as the model is.</summary>
/// <param name="Talk">The text that the weights are tuned on.</param>
/// <param name="Notes">Written text beside a first pass.</param>
/// <param name="TermWords">The words of the terms.</param>
internal sealed record Clues(Talk Talk, SentenceList? Notes, Vocabulary? TermWords);
