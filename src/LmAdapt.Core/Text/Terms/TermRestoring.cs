namespace LmAdapt.Text;

/// <summary>Changes how a transcript spells terms, and keeps its times and confidences.</summary>
internal static class TermRestoring
{
    /// <summary>log10 of the probability above which a word is more often itself than a name: "will", "may".</summary>
    private const double EverydayWord = -3.2;

    /// <summary>The same for an acronym, which looks worse where it is wrong: "us", "who", "aids".</summary>
    private const double EverydayAcronym = -4;

    /// <summary>The transcript with each term as the user wrote it.</summary>
    /// <param name="log10Probability">
    /// How likely a word of the transcript is in general. Given this, the term <c>IT</c> leaves the word "it" alone.
    /// </param>
    public static Transcript Restore(this TermList terms, Transcript transcript, Func<string, double>? log10Probability = null)
    {
        return new(transcript.Name, transcript.Utterances.Select(Restored), terms);

        Utterance Restored(Utterance utterance) => Replace(utterance, terms, match =>
        {
            bool isEveryday = match.Length == 1 && log10Probability is not null
                && IsEveryday(match.Term, utterance.Words[match.Start], log10Probability);
            return isEveryday ? null : Utterance.Split(match.Term.Text);
        });
    }

    /// <summary>
    /// The hypothesis with each term as the reference spells it, so that <c>OpenShift</c> is no error for "open shift".
    /// The reference keeps its number of words.
    /// </summary>
    public static Transcript SpellLike(this TermList terms, Transcript hypothesis, Transcript reference)
    {
        Dictionary<Term, string[]> usual = UsualSpellings(terms, reference.Utterances);
        return hypothesis.Select(utterance =>
        {
            Dictionary<Term, string[]> here = reference.Find(utterance.Id) is { } same ? UsualSpellings(terms, [same]) : usual;
            return Replace(utterance, terms, match => here.GetValueOrDefault(match.Term) ?? usual.GetValueOrDefault(match.Term));
        });
    }

    private static bool IsEveryday(Term term, string word, Func<string, double> log10Probability) =>
        term.Text.Equals(word, StringComparison.OrdinalIgnoreCase)
        && log10Probability(word) > (term.Text.Any(char.IsLower) ? EverydayWord : EverydayAcronym);

    private static Dictionary<Term, string[]> UsualSpellings(TermList terms, IEnumerable<Utterance> utterances) => utterances
        .SelectMany(utterance => terms.Find(utterance.Words).Select(match => (match.Term, Text: Bare(utterance, match))))
        .GroupBy(found => found.Term, found => found.Text)
        .ToDictionary(
            spellings => spellings.Key,
            spellings => Utterance.Split(spellings.GroupBy(text => text).OrderByDescending(same => same.Count()).First().Key));

    private static string Bare(Utterance utterance, TermMatch match)
    {
        string text = string.Join(" ", utterance.Words.Skip(match.Start).Take(match.Length));
        (int start, int end) = TermFinder.Core(text);

        // The full stop of "u. s." is part of the word.
        bool endsInLetterName = end < text.Length && text[end] == '.' && end >= 2 && text[end - 2] is ' ' or '.';
        return text.Substring(start, end - start + (endsInLetterName ? 1 : 0));
    }

    /// <param name="respell">The new words for a match, or null to keep it.</param>
    private static Utterance Replace(Utterance utterance, TermList terms, Func<TermMatch, string[]?> respell)
    {
        IReadOnlyList<TermMatch> matches = terms.Find(utterance.Words);
        if (matches.Count == 0) return utterance;

        List<(string Word, WordDetail Detail)> words = [.. utterance.DetailedWords()];
        foreach (TermMatch match in matches.Reverse())
        {
            if (respell(match) is not { } spelling) continue;
            List<(string Word, WordDetail Detail)> old = words.GetRange(match.Start, match.Length);
            string[] punctuated = WithPunctuation(spelling, old[0].Word, old[^1].Word);
            WordDetail[] details = Share([.. old.Select(word => word.Detail)], spelling.Length);
            words.RemoveRange(match.Start, match.Length);
            words.InsertRange(match.Start, punctuated.Select((word, i) => (word, details[i])));
        }

        return utterance.WithWords(words);
    }

    private static string[] WithPunctuation(string[] spelling, string first, string last)
    {
        string before = first.Substring(0, TermFinder.Core(first).Start);
        string after = last.Substring(TermFinder.Core(last).End);
        bool isLetterName = last.Length == 2 && after == ".";
        string[] words = [.. spelling];
        if (!words[0].StartsWith(before, StringComparison.Ordinal)) words[0] = before + words[0];
        if (!isLetterName && !words[^1].EndsWith(after, StringComparison.Ordinal)) words[^1] += after;
        return words;
    }

    /// <summary>Divides the old words' time evenly among the new ones, each as sure as the least sure of the old.</summary>
    private static WordDetail[] Share(WordDetail[] old, int count)
    {
        if (old.Length == count) return old;
        double? start = old[0].Start, end = old[^1].End, confidence = old.Min(detail => detail.Confidence);
        return [.. Enumerable.Range(0, count).Select(i => new WordDetail(At(i), At(i + 1), confidence))];

        double? At(int boundary) => boundary == 0 ? start : boundary == count ? end : start + ((end - start) * boundary / count);
    }
}
