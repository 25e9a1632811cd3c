namespace LmAdapt.Text;

/// <summary>A word or a phrase that a text has far more often than speech in general.</summary>
/// <param name="Term">As the text writes it.</param>
/// <param name="Count">How often the text has it.</param>
/// <param name="Score">How much a recogniser needs to be told of it, once it has the terms ranked above it.</param>
public sealed record KeyTerm(string Term, int Count, double Score)
{
    public override string ToString() => Term;
}
