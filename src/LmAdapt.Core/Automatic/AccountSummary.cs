using static System.FormattableString;

namespace LmAdapt.Adaptation;

/// <summary>Writes an <see cref="AdaptationAccount"/> as a few lines for people.</summary>
internal static class AccountSummary
{
    private const int ShownPassages = 3;
    private const int ShownWords = 6;

    public static string Of(AdaptationAccount account)
    {
        IEnumerable<string> lines =
        [
            .. Heading(account),
            .. account.Steps.Select(step => Invariant($"  {step.Name,-11} {step.Weight,4:0.00}  {step.Detail}")),
            .. List("Passages chosen", account.Documents, ShownPassages),
            .. List("Words added", account.AddedWords, ShownWords),
            .. List("Not in the lexicon", account.MissingFromLexicon, ShownWords),
        ];
        return string.Join("\n", lines).TrimEnd();
    }

    /// <summary>What was adapted to, and how much that gained.</summary>
    public static string[] Heading(AdaptationAccount account)
    {
        if (!account.IsAdapted) return [$"Not adapted to {account.Text}. {account.Reason}"];
        string purpose = account.Target == AdaptationTarget.SameSpeech ? "a second pass" : "new speech";
        string subject = Invariant($"Adapted to {account.Text} ({account.Words:N0} words), for {purpose}");
        if (account.Gain is not { } gain) return [subject];
        string change = Invariant($"{account.BackgroundPerplexity:0.0} -> {account.Perplexity:0.0}");
        return [subject, Invariant($"Held-out perplexity {change}, a gain of {gain * 100:0.0}%")];
    }

    private static string[] List(string title, IReadOnlyList<object> items, int most)
    {
        if (items.Count == 0) return [];
        string rest = items.Count > most ? ", ..." : "";
        return [Invariant($"{title} ({items.Count:N0}): {string.Join(", ", items.Take(most))}{rest}")];
    }
}
