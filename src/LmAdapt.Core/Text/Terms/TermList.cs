namespace LmAdapt.Text;

/// <summary>The names and phrases that a user wants recognised, in the user's order and spelling, each once.</summary>
internal sealed class TermList
{
    private readonly Lazy<TermFinder> finder;

    public TermList(string name, IEnumerable<Term> terms)
    {
        Name = name;
        Terms = [.. terms.Distinct()];
        finder = new(() => new TermFinder(Terms));
    }

    public string Name { get; }

    public IReadOnlyList<Term> Terms { get; }

    /// <summary>The terms of a list, a table or a document.</summary>
    public static TermList Read(string path, Job job) => TermFile.Read(path, job);

    /// <summary>The terms of some lines as people type them. There may be none.</summary>
    public static TermList Parse(IEnumerable<string> lines, Job job)
    {
        TextLine[] numbered = [.. lines.SelectMany(line => line.Split('\n')).Select((line, index) => new TextLine(index + 1, line))];
        return TermFile.Parse(numbered, path: null, job);
    }

    /// <summary>Terms that are taken whole, whatever commas or numbers they have.</summary>
    public static TermList Of(IEnumerable<string> terms) =>
        new("terms", terms.Select(ListCells.Tidy).Where(term => term.Length > 0).Select(term => new Term(term)));

    public static TermList Concatenate(IReadOnlyList<TermList> parts)
    {
        if (parts.Count == 1) return parts[0];
        return new(string.Join(", ", parts.Select(part => part.Name).Distinct()), parts.SelectMany(part => part.Terms));
    }

    public static LmAdaptException Empty(string? path) => new("NoTerms", "There is no term. Give one name or phrase a line.", path);

    /// <summary>Each term in the words of a model with this vocabulary: its case, its digits or number words, its accents.</summary>
    public IReadOnlyList<SpeltTerm> Spell(Vocabulary vocabulary, Job job) => new TermSpeller(vocabulary).Spell(this, job);

    /// <summary>The terms among some words, however they are spelt: from left to right, the longest first, without overlap.</summary>
    public IReadOnlyList<TermMatch> Find(IReadOnlyList<string> words) => finder.Value.Find(words);

    public override string ToString() => Name;
}
