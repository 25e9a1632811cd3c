namespace LmAdapt.Text;

/// <summary>How one recogniser takes phrases, and how many.</summary>
/// <param name="Entry">A term's entry in the list; empty if the recogniser cannot take it.</param>
/// <param name="Text">The whole file for some entries, which come best first.</param>
internal sealed record PhraseListLayout(Func<Term, string> Entry, Func<IReadOnlyList<string>, string> Text)
{
    public int MostEntries { get; init; } = int.MaxValue;

    /// <summary>What all entries may take together, in the unit of <see cref="Size"/>.</summary>
    public int MostSize { get; init; } = int.MaxValue;

    public Func<string, int> Size { get; init; } = _ => 0;

    /// <summary>The limits in words.</summary>
    public string Limit { get; init; } = "";
}
