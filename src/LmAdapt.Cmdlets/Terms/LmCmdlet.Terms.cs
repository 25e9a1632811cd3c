using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

// Turns -Term into a list of terms.
public abstract partial class LmCmdlet
{
    /// <summary>Null if the parameter was not given.</summary>
    private protected TermList? Open(TermInput? input) => input is null ? null : OpenTerms(input.Items, arePiped: false);

    /// <summary>One list of all the items. Strings that came down the pipeline are lines of a list, never paths.</summary>
    private protected TermList OpenTerms(IReadOnlyList<object> items, bool arePiped)
    {
        var parts = new List<TermList>();
        var lines = new List<string>();
        foreach (object item in items)
        {
            if (item is string line && (arePiped || !NamesList(line, isAlone: items.Count == 1)))
            {
                lines.Add(line);
                continue;
            }

            ParseLines();
            parts.AddRange(OpenTermLists(item));
        }

        ParseLines();
        TermList terms = TermList.Concatenate(parts);
        return terms.Terms.Count > 0 ? terms : throw TermList.Empty(null);

        void ParseLines()
        {
            if (lines.Count > 0) parts.Add(Run(job => TermList.Parse(lines, job)));
            lines.Clear();
        }
    }

    /// <summary>Whether a string stands for a file and not for itself. Among others, a plain word is itself even if a file has its name.</summary>
    private protected bool NamesList(string text, bool isAlone)
    {
        if (text.Length == 0 || text.IndexOfAny(['\n', '\t', '\0', '"', '|', '<', '>']) >= 0) return false;
        if (TermFile.LooksLikePath(text)) return true;
        bool isPlain = text.IndexOfAny(['/', '\\', '.']) < 0;
        if ((isPlain && !isAlone) || !text.Any(char.IsLetterOrDigit) || !Exists(text)) return false;
        if (isPlain) WriteWarning($"'{text}' was read as a path, since it exists. For the word itself, write '\"{text}\"'.");
        return true;
    }

    private static string TermOf(object record)
    {
        PSPropertyInfo[] properties = [.. PSObject.AsPSObject(record).Properties];
        PSPropertyInfo? chosen = properties.FirstOrDefault(property => property.Name.Equals("Term", StringComparison.OrdinalIgnoreCase));
        if (chosen is null && record is PSObject)
        {
            chosen = properties.FirstOrDefault(property => properties.Length == 1 || TypedList.IsTermHeading(property.Name));
        }

        return chosen is not null
            ? LanguagePrimitives.ConvertTo<string>(chosen.Value)
            : throw Records.WrongType(record, "terms, a path, or records with a property Term or Name");
    }

    private bool Exists(string path)
    {
        try
        {
            string full = ResolveNewPath(path);
            return File.Exists(full) || Directory.Exists(full);
        }
        catch (LmAdaptException)
        {
            // "Dune: Part Two" names no drive.
            return false;
        }
    }

    private IEnumerable<TermList> OpenTermLists(object item) => item switch
    {
        string or FileSystemInfo or PathInfo => ResolveFiles(item).Select(path => Run(job => TermList.Read(path, job))),
        _ when Records.PathOf(item) is { } path => OpenTermLists(path),
        Vocabulary words => [TermList.Of(words.GetWords().Except(Vocabulary.Markers))],
        Corpus corpus => [Run(job => TermList.Parse(OriginalSpelling.Of(corpus.Read(job), job), job))],
        int or long or double or decimal => [TermList.Of([LanguagePrimitives.ConvertTo<string>(item)])],
        _ => [TermList.Of([TermOf(item)])],
    };
}
