namespace LmAdapt.Text;

/// <summary>Writes as many terms as a recogniser takes, from the first on, and says which are left out.</summary>
internal static class PhraseListFile
{
    public static void Write(string path, TermList terms, PhraseListFormat format, PhraseCase letterCase, Job job)
    {
        PhraseListLayout layout = PhraseListLayouts.Of(format);
        if (letterCase == PhraseCase.Auto && format == PhraseListFormat.SherpaOnnx) letterCase = PhraseCase.Upper;
        (Term Term, string Entry)[] all = [.. terms.Terms.Select(term => (term, EntryOf(term, layout, letterCase)))];
        (Term Term, string Entry)[] usable = [.. all.Where(pair => pair.Entry.Length > 0).GroupBy(pair => pair.Entry).Select(same => same.First())];
        string[] entries = [.. usable.Select(pair => pair.Entry).Take(CountFitting(usable.Select(pair => pair.Entry), layout))];
        if (entries.Length == 0) throw new LmAdaptException("NoTerms", $"{format} can take none of the terms. Give short names and phrases.");

        Term[] refused = [.. all.Where(pair => pair.Entry.Length == 0).Select(pair => pair.Term)];
        if (refused.Length > 0) Warn($"{refused.Length} of the terms are too long for {format} or have no words, such as '{TypedList.Shorten(refused[0].Text)}'.");
        if (entries.Length < usable.Length)
        {
            Warn($"{format} takes {layout.Limit}, so {entries.Length} of {usable.Length} terms were written, up to '{usable[entries.Length - 1].Term.Text}'.");
        }

        if (format == PhraseListFormat.Amazon && usable.FirstOrDefault(pair => pair.Entry.Split('\t')[0].Any(letter => letter >= 0x80)).Term is { } foreign)
        {
            Warn($"Amazon refuses letters that the language lacks. If '{foreign.Text}' has one, write how it is said, as in 'Zoë => Zoe'.");
        }

        AtomicFile.WriteText(path, job, writer => writer.Write(layout.Text(entries)));

        void Warn(FormattableString message) => job.Warn($"{path}: {FormattableString.Invariant(message)}");
    }

    private static string EntryOf(Term term, PhraseListLayout layout, PhraseCase letterCase)
    {
        string entry = layout.Entry(term);
        return letterCase switch
        {
            PhraseCase.Lower => SpellingHabits.Lower(entry),
            PhraseCase.Upper => entry.ToUpperInvariant(),
            _ => entry,
        };
    }

    private static int CountFitting(IEnumerable<string> entries, PhraseListLayout layout)
    {
        int count = 0;
        long size = 0;
        foreach (string entry in entries.Take(layout.MostEntries))
        {
            size += layout.Size(entry);
            if (size > layout.MostSize) break;
            count++;
        }

        return count;
    }
}
