namespace LmAdapt.Speech;

/// <summary>A stretch of the reference in which one system makes fewer errors than the other, with a few words around it.</summary>
internal sealed record ChangedPassage(string Utterance, string Said, string Before, string After, int ErrorsBefore, int ErrorsAfter)
{
    private const int ContextWords = 3;

    /// <summary>The passages of one utterance. Words that both systems got right part them.</summary>
    public static IEnumerable<ChangedPassage> Between(AlignedUtterance before, AlignedUtterance after)
    {
        Place[] first = PlacesOf(before);
        Place[] second = PlacesOf(after);
        int start = 0;
        for (int end = 0; end <= first.Length; end++)
        {
            if (end < first.Length && !IsRightInBoth(end)) continue;
            int errorsBefore = Errors(first, start, end);
            int errorsAfter = Errors(second, start, end);
            if (errorsBefore != errorsAfter) yield return Describe(start, end, errorsBefore, errorsAfter);
            start = end + 1;
        }

        bool IsRightInBoth(int at) => first[at] is { Said: not null, Errors: 0 } && second[at] is { Said: not null, Errors: 0 };

        ChangedPassage Describe(int from, int to, int errorsBefore, int errorsAfter)
        {
            from = Math.Max(0, from - (2 * ContextWords));
            to = Math.Min(first.Length, to + (2 * ContextWords));
            int[] shown = [.. Enumerable.Range(from, to - from)];
            string said = string.Join(" ", shown.Select(at => second[at].Said).OfType<string>());
            string Heard(Place[] side) => string.Join(" ", shown.SelectMany(at => side[at].Heard));
            return new(after.Reference.Id, said, Heard(first), Heard(second), errorsBefore, errorsAfter);
        }
    }

    private static int Errors(Place[] side, int start, int end) => Enumerable.Range(start, end - start).Sum(at => side[at].Errors);

    // Place 2i + 1 is word i of the reference, and place 2i is the gap before it, where insertions go.
    private static Place[] PlacesOf(AlignedUtterance aligned)
    {
        Place[] places = [.. Enumerable.Range(0, (2 * aligned.Reference.Words.Count) + 1).Select(_ => new Place())];
        int gap = 0;
        foreach (AlignmentStep step in aligned.Steps)
        {
            Place place = places[gap];
            if (step.Said != AlignmentStep.None)
            {
                place = places[(2 * step.Said) + 1];
                place.Said = aligned.Said(step);
                gap = (2 * step.Said) + 2;
            }

            if (aligned.Heard(step) is { } heard) place.Heard.Add(heard);
            if (step.Edit != Edit.Correct) place.Errors++;
        }

        return places;
    }

    private sealed class Place
    {
        public string? Said { get; set; }

        public List<string> Heard { get; } = [];

        public int Errors { get; set; }
    }
}
