namespace LmAdapt.Text;

/// <summary>A name or a phrase in the user's spelling.</summary>
/// <param name="Spoken">How it is said, if the user wrote that after an arrow: <c>nginx => engine x</c>.</param>
internal sealed record Term(string Text, string? Spoken = null);

/// <summary>A term and the word sequences that stand for it in one model: <c>open shift</c> and <c>openshift</c>.</summary>
internal sealed record SpeltTerm(string Text, IReadOnlyList<string[]> Forms);

/// <summary>Where a term stands among some words.</summary>
internal readonly record struct TermMatch(int Start, int Length, Term Term);
