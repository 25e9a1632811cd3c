using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Makes terms of the entries of a list.</summary>
internal static class TermFile
{
    /// <summary>An entry with more words is a sentence or a definition.</summary>
    private const int MostWords = 8;

    private const int MostCharacters = 200;

    private static readonly Regex Abbreviated = new(@"^(?<name>.*\S)\s+\((?<other>[^()]+)\)$");
    private static readonly Regex Arrow = new(@"\s*=>\s*");

    /// <inheritdoc cref="ListFile.LooksLikePath"/>
    public static bool LooksLikePath(string text) => ListFile.LooksLikePath(text);

    public static TermList Read(string path, Job job)
    {
        var lines = new List<TextLine>();
        foreach (TextLine line in ListFile.ReadLines(path, job))
        {
            if (line.Text == @"\data\") throw new LmAdaptException("WrongFileKind", "This is a model, not a list. Give it as -Model.", path);
            lines.Add(line);
        }

        TermList terms = Parse(lines, path, job);
        return terms.Terms.Count > 0 ? terms : throw TermList.Empty(path);
    }

    public static TermList Parse(IReadOnlyList<TextLine> lines, string? path, Job job)
    {
        var terms = new List<Term>();
        var tooLong = new List<TextLine>();
        foreach (TextLine entry in new TypedList(path, job).Entries(lines))
        {
            foreach (Term term in TermsOf(VocabularyBuilder.Compose(entry.Text)))
            {
                if (term.Text.Length > MostCharacters || Utterance.Split(term.Text).Length > MostWords) tooLong.Add(entry);
                else if (term.Text.Any(char.IsLetterOrDigit) || term.Spoken is not null) terms.Add(term);
            }
        }

        if (tooLong.Count > 0)
        {
            string message = FormattableString.Invariant($"{tooLong.Count} of the entries are too long for terms and were left out, ")
                + $"such as '{TypedList.Shorten(tooLong[0].Text)}'. Write one term a line, or let Get-KeyTerm find the terms of a text.";
            job.Warn(LmAdaptException.Locate(message, path, tooLong[0].Number));
        }

        return new(path is null ? "terms" : Path.GetFileName(path), terms);
    }

    private static Term[] TermsOf(string entry)
    {
        if (Arrow.Split(entry) is [{ Length: > 0 } written, { Length: > 0 } spoken]) return [new(written, spoken)];
        Match pair = Abbreviated.Match(entry);
        return pair.Success ? [new(pair.Groups["name"].Value), new(pair.Groups["other"].Value.Trim())] : [new(entry)];
    }
}
