namespace LmAdapt.Text;

/// <summary>Writes as many terms as a recogniser takes, from the first on, and says which are left out.</summary>
internal static class PhraseListFile
{
    public static void Write(string path, TermList terms, PhraseListFormat format, PhraseCase letterCase, Job job)
    {
        PhraseListLayout layout = PhraseListLayouts.Of(format);
        if (letterCase == PhraseCase.Auto && format == PhraseListFormat.SherpaOnnx) letterCase = PhraseCase.Upper;
        Phrase[] all = [.. terms.Terms.Select(term => new Phrase(term.Text, EntryOf(term, layout, letterCase)))];
        Phrase[] usable = [.. all.Where(phrase => phrase.Entry.Length > 0).GroupBy(phrase => phrase.Entry, (_, same) => same.First())];
        Phrase[] fitting = [.. usable.Take(CountFitting(usable.Select(phrase => phrase.Entry), layout))];
        if (fitting.Length == 0) throw new LmAdaptException("NoTerms", $"{format} can take none of the terms. Give short names and phrases.");

        string[] refused = [.. all.Where(phrase => phrase.Entry.Length == 0).Select(phrase => TypedList.Shorten(phrase.Term))];
        if (refused.Length > 0)
        {
            Warn($"{refused.Length} of the terms are too long for {format} or have no words, such as '{refused[0]}'.");
        }

        if (fitting.Length < usable.Length)
        {
            Warn($"{format} takes {layout.Limit}, so {fitting.Length} of {usable.Length} terms were written, up to '{fitting[^1].Term}'.");
        }

        if (format == PhraseListFormat.Amazon && Array.Find(fitting, phrase => !AmazonTable.IsPlainEnglish(phrase.Entry)) is { } foreign)
        {
            Warn($"Amazon refuses letters that the language lacks. If '{foreign.Term}' has one, write how it is said, as in 'Zoë => Zoe'.");
        }

        AtomicFile.WriteText(path, job, writer => writer.Write(layout.Text([.. fitting.Select(phrase => phrase.Entry)])));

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

    private sealed record Phrase(string Term, string Entry);
}
