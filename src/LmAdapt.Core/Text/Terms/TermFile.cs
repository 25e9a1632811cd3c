using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Makes terms of the entries of a list.</summary>
internal static class TermFile
{
    /// <summary>An entry with more words is a sentence or a definition.</summary>
    private const int MostWords = 8;

    private const int MostCharacters = 200;

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex DocumentName = new(@"\.(xlsx|docx|pptx|od[tps]|pdf|epub|x?html?|xls|doc|ppt)$", AnyCase);
    private static readonly Regex ListName = new(@"\.(txt|text|csv|tsv|tab|lst|list|md|json|vocab|dict?)(\.(gz|bz2|xz|zst))?$", AnyCase);
    private static readonly Regex PathStart = new(@"^(\.{1,2}|~|[A-Za-z]:)[\\/]|^[\\/].*[\\/]");
    private static readonly Regex Abbreviated = new(@"^(?<name>.*\S)\s+\((?<other>[^()]+)\)$");
    private static readonly Regex Arrow = new(@"\s*=>\s*");

    /// <summary>Whether a string is meant as a file's name, even if there is no such file. <c>Node.js</c> and <c>TCP/IP</c> are not.</summary>
    public static bool LooksLikePath(string text) => ListName.IsMatch(text) || DocumentName.IsMatch(text) || PathStart.IsMatch(text);

    public static TermList Read(string path, Job job)
    {
        TermList terms = Parse([.. ReadLines(path, job)], path, job);
        return terms.Terms.Count > 0 ? terms : throw TermList.Empty(path);
    }

    /// <summary>The lines of a text file, or the paragraphs and cells of a document.</summary>
    public static IEnumerable<TextLine> ReadLines(string path, Job job) => DocumentName.IsMatch(path)
        ? TextBlock.Lines(TextSource.OfFile(path, TextOptions.Default).ReadBlocks(job))
        : InputFile.ReadLines(path, null, job);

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
