using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// The words of terms in some alignments: how many were said and heard, how many of each are right, and the errors on them.
/// </summary>
internal readonly record struct TermCounts(long Said, long Recalled, long Heard, long RightlyHeard, long Errors);

/// <summary>
/// Counts errors on terms apart from the rest. A substitution or a deletion goes with the word of the reference, and an insertion
/// with the inserted word.
/// </summary>
internal sealed class TermCounter
{
    private readonly TermList terms;

    /// <summary>The words that count wherever they stand, since people say "Lovelace" for "Ada Lovelace".</summary>
    private readonly HashSet<string> loneWords = [];

    public TermCounter(TermList terms, ScoringOptions options)
    {
        if (options.Unit == ErrorUnit.Word)
        {
            this.terms = terms;
            loneWords.UnionWith(terms.Terms.SelectMany(term => OwnWords(term.Text)).Select(TermFinder.Key).Where(key => key.Length > 0));
        }
        else
        {
            IEnumerable<string> inUnits = terms.Terms.Select(term => string.Join(" ", options.Prepare(Utterance.Split(term.Text))));
            this.terms = TermList.Of(inUnits.Where(term => term.Length > 0));
        }
    }

    public TermCounts Count(IEnumerable<AlignedUtterance> parts)
    {
        long said = 0, recalled = 0, heard = 0, rightlyHeard = 0, errors = 0;
        foreach (AlignedUtterance part in parts)
        {
            bool[] isSaid = TermSteps(part.Steps, part.Said);
            bool[] isHeard = TermSteps(part.Steps, part.Heard);
            for (int at = 0; at < part.Steps.Length; at++)
            {
                Edit edit = part.Steps[at].Edit;
                if (isSaid[at]) said++;
                if (isHeard[at]) heard++;
                if (edit == Edit.Correct && isSaid[at]) recalled++;
                if (edit == Edit.Correct && isHeard[at]) rightlyHeard++;
                if (edit != Edit.Correct && (edit == Edit.Insertion ? isHeard[at] : isSaid[at])) errors++;
            }
        }

        return new(said, recalled, heard, rightlyHeard, errors);
    }

    // The small words of "The Bank of the West" would count in every sentence.
    private static IEnumerable<string> OwnWords(string term)
    {
        const int LongestSmallWord = 3;
        string[] words = Utterance.Split(term);
        bool hasCapitals = term.Any(char.IsUpper);
        return words.Length == 1 ? words : words.Where(IsName);

        bool IsName(string word)
        {
            if (word.Length > LongestSmallWord) return !hasCapitals || word.Any(char.IsUpper);
            return word.Length > 1 && char.IsUpper(word[0]) && word is not ("The" or "An" or "Of" or "And");
        }
    }

    /// <summary>For each step, whether its word on one side is a term's.</summary>
    private bool[] TermSteps(AlignmentStep[] steps, Func<AlignmentStep, string?> wordOf)
    {
        int[] places = [.. Enumerable.Range(0, steps.Length).Where(at => wordOf(steps[at]) is not null)];
        string[] words = [.. places.Select(at => wordOf(steps[at])!)];
        var isTerm = new bool[steps.Length];
        for (int word = 0; word < words.Length; word++) isTerm[places[word]] = loneWords.Contains(TermFinder.Key(words[word]));
        foreach (TermMatch match in terms.Find(words))
        {
            for (int word = match.Start; word < match.Start + match.Length; word++) isTerm[places[word]] = true;
        }

        return isTerm;
    }
}
