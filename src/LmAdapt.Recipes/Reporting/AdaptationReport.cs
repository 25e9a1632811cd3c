using LmAdapt.Adaptation;
using LmAdapt.Text;

namespace LmAdapt.Recipes;

/// <summary>Lays adaptations out as tables: the gain by talk, what each model was made of, and what that changed in its transcript.</summary>
internal static class AdaptationReport
{
    private const int MostWords = 30;
    private const int MostDocuments = 5;

    public static RecipeResults Of(IReadOnlyList<AdaptationAccount> accounts, IReadOnlyList<AdaptedTranscript> transcripts)
    {
        const string Description = "These figures need no reference, so they cannot say whether errors fell. " +
            "For that, pipe Compare-WordErrorRate to Export-LmReport.";
        ResultTable[] tables = [ByTalk(accounts), Risen(transcripts), Changes(transcripts), Steps(accounts), AddedWords(accounts), Documents(accounts)];
        return new(new() { ["name"] = "Adaptation", ["description"] = Description }, [.. tables.Where(table => table.Rows.Count > 0)]);
    }

    private static ResultTable ByTalk(IEnumerable<AdaptationAccount> accounts) => ResultTable.Titled(
        "By talk",
        "Perplexity on parts of each text that were held out while the model was fitted.",
        [.. accounts.Select(account => new Map
        {
            ["Talk"] = account.Text,
            ["Words"] = account.Words,
            ["BackgroundPerplexity"] = account.BackgroundPerplexity,
            ["AdaptedPerplexity"] = account.Perplexity,
            [ResultTable.Gain] = account.Gain,
            ["NotAdaptedBecause"] = account.Reason,
        })],
        barsOf: ResultTable.Gain);

    private static ResultTable Risen(IEnumerable<AdaptedTranscript> transcripts) =>
        ResultTable.Titled("Words that rose", "Words that the last pass has more often than the first.", [.. transcripts.SelectMany(RisenIn)]);

    private static IEnumerable<Map> RisenIn(AdaptedTranscript transcript)
    {
        ILookup<string, string> before = WordsOf(transcript.FirstPass);
        IEnumerable<Map> rows =
            from word in WordsOf(transcript)
            let rise = word.Count() - before[word.Key].Count()
            where rise > 0
            orderby rise descending, word.Key.Length descending
            select new Map { ["Talk"] = transcript.Name, ["Word"] = word.Key, ["Before"] = before[word.Key].LongCount(), ["After"] = word.LongCount() };
        return rows.Take(MostWords);
    }

    private static ILookup<string, string> WordsOf(Transcript transcript) =>
        transcript.Utterances.SelectMany(utterance => utterance.Words).ToLookup(word => word, StringComparer.OrdinalIgnoreCase);

    private static ResultTable Changes(IEnumerable<AdaptedTranscript> transcripts) => ResultTable.Titled(
        "Changes",
        "Where the last pass differs from the first.",
        [.. transcripts.SelectMany(transcript => transcript.Changes.Select(change => new Map
        {
            ["Talk"] = transcript.Name,
            ["Second"] = change.Start,
            ["Before"] = change.Before,
            ["After"] = change.After,
        }))]);

    private static ResultTable Steps(IEnumerable<AdaptationAccount> accounts) => ResultTable.Titled(
        "Steps",
        "What each model was made of. A share is a component's mean weight in the mixture.",
        [.. accounts.SelectMany(account => account.Steps.Select(step => new Map
        {
            ["Talk"] = account.Text,
            ["Step"] = step.Name,
            ["Share"] = step.Weight,
            ["Detail"] = step.Detail,
        }))]);

    private static ResultTable AddedWords(IEnumerable<AdaptationAccount> accounts) => ResultTable.Titled(
        "New words",
        "Words that the background model lacked.",
        [.. accounts.Where(account => account.AddedWords.Count > 0).Select(account => new Map
        {
            ["Talk"] = account.Text,
            ["Added"] = (long)account.AddedWords.Count,
            ["Likeliest"] = string.Join(", ", account.AddedWords.Take(MostWords)),
        })]);

    private static ResultTable Documents(IEnumerable<AdaptationAccount> accounts) => ResultTable.Titled(
        "Nearest passages",
        "The passages of the pool that are most like each talk.",
        [.. accounts.SelectMany(account => account.Documents.Take(MostDocuments).Select(document => new Map
        {
            ["Talk"] = account.Text,
            ["Passage"] = document.Name,
            ["Similarity"] = document.Similarity,
        }))]);
}
