using LmAdapt.Speech;

namespace LmAdapt.Recipes;

/// <summary>Lays a comparison of two transcripts out as tables: the gain by talk, and the words and passages that changed.</summary>
internal static class ComparisonReport
{
    private const int MostWords = 40;

    public static RecipeResults Of(WordErrorComparison comparison)
    {
        ComparedAlignments aligned = ComparedAlignments.Of(comparison)
            ?? throw new LmAdaptException("WrongInputType", "This is a copy of a comparison, without its transcripts. Pipe in what Compare-WordErrorRate gives.");
        ChangedPassage[] passages = [.. aligned.Pairs.SelectMany(pair => ChangedPassage.Between(pair.Before, pair.After))];
        var about = new Map { ["name"] = $"{comparison.Hypothesis} against {comparison.Baseline}", ["description"] = Verdict(comparison) };
        return new(about,
        [
            ByTalk(aligned),
            Words("Words that rose", "Words of the reference that are now right more often.", aligned, direction: 1),
            Words("Words that fell", "Words of the reference that are now right less often.", aligned, direction: -1),
            Passages("Mended", passages.Where(passage => passage.ErrorsAfter < passage.ErrorsBefore)),
            Passages("Broken", passages.Where(passage => passage.ErrorsAfter > passage.ErrorsBefore)),
        ]);
    }

    private static string Verdict(WordErrorComparison comparison)
    {
        string chance = comparison.MatchedPairsP < 0.001 ? "p < 0.001" : FormattableString.Invariant($"p = {comparison.MatchedPairsP:0.000}");
        string meaning = comparison.MatchedPairsP < 0.05 ? "That is more than chance" : "Chance could explain that";
        string before = Columns.Format("Rate", comparison.BaselineWordErrorRate);
        string after = Columns.Format("Rate", comparison.WordErrorRate);
        return FormattableString.Invariant($"Errors went from {comparison.BaselineErrors:N0} to {comparison.Errors:N0} in {comparison.Words:N0} words, ") +
            $"or from {before} to {after}. {meaning} (matched pairs, {chance}).";
    }

    private static ResultTable ByTalk(ComparedAlignments aligned)
    {
        var rows = new List<Map>();
        foreach (IGrouping<string, (AlignedUtterance Before, AlignedUtterance After)> talk in aligned.Pairs.GroupBy(pair => pair.After.Reference.Talk))
        {
            ErrorCounts before = ErrorCounts.Sum(talk.Select(pair => pair.Before.Counts));
            ErrorCounts after = ErrorCounts.Sum(talk.Select(pair => pair.After.Counts));
            rows.Add(new()
            {
                ["Talk"] = talk.Key,
                ["Words"] = before.Words,
                ["BaselineErrorRate"] = before.Rate,
                ["NewErrorRate"] = after.Rate,
                [ResultTable.Gain] = before.Errors > 0 ? 1 - ((double)after.Errors / before.Errors) : null,
            });
        }

        return ResultTable.Titled("By talk", "The gain is the share of the baseline's errors that went.", rows, barsOf: ResultTable.Gain);
    }

    private static ResultTable Words(string name, string note, ComparedAlignments aligned, int direction)
    {
        ILookup<string, bool> before = Outcomes(aligned.Pairs.Select(pair => pair.Before));
        ILookup<string, bool> after = Outcomes(aligned.Pairs.Select(pair => pair.After));
        IEnumerable<Map> rows =
            from word in after
            let rightBefore = before[word.Key].LongCount(isRight => isRight)
            let rightAfter = word.LongCount(isRight => isRight)
            let change = direction * (rightAfter - rightBefore)
            where change > 0
            orderby change descending
            select new Map { ["Word"] = word.Key, ["Spoken"] = word.LongCount(), ["RightBefore"] = rightBefore, ["RightAfter"] = rightAfter };
        return ResultTable.Titled(name, $"{note} At most {MostWords} are shown.", [.. rows.Take(MostWords)]);
    }

    // For each word of the reference, whether it was heard rightly each time.
    private static ILookup<string, bool> Outcomes(IEnumerable<AlignedUtterance> side) => side
        .SelectMany(utterance => utterance.Steps.Select(step => (Word: utterance.Said(step), IsRight: step.Edit == Edit.Correct)))
        .Where(outcome => outcome.Word is not null)
        .ToLookup(outcome => outcome.Word!, outcome => outcome.IsRight);

    private static ResultTable Passages(string name, IEnumerable<ChangedPassage> passages)
    {
        List<Map> rows = [.. passages
            .OrderByDescending(passage => Math.Abs(passage.ErrorsAfter - passage.ErrorsBefore))
            .Select(passage => new Map
            {
                ["Utterance"] = passage.Utterance,
                ["Said"] = passage.Said,
                ["Before"] = passage.Before,
                ["After"] = passage.After,
            })];
        return ResultTable.Titled(name, FormattableString.Invariant($"Passages: {rows.Count:N0}. The largest changes come first."), rows);
    }
}
