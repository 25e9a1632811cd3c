namespace LmAdapt.Text;

/// <summary>Cuts text in the case of a tokenizer that knows only one, where the text's own case would give unknown tokens.</summary>
internal sealed class CaseFitting
{
    private readonly TokenSplitter splitter;
    private readonly Func<string, string>? change;
    private readonly string caseName;
    private volatile bool wasUsed;

    public CaseFitting(TokenSplitter splitter, bool isAllowed)
    {
        this.splitter = splitter;
        string[] letters = [.. splitter.Pieces.Values
            .Select(piece => piece.TrimStart(TokenSplitter.WordStart))
            .Where(piece => piece.Length == 1)];
        bool hasUpper = letters.Any(letter => char.IsUpper(letter[0]));
        bool hasLower = letters.Any(letter => char.IsLower(letter[0]) && char.ToUpperInvariant(letter[0]) != letter[0]);
        caseName = hasUpper ? "upper" : "lower";
        if (isAllowed && hasUpper != hasLower) change = hasUpper ? text => text.ToUpperInvariant() : text => text.ToLowerInvariant();
    }

    public int[] Split(string text)
    {
        int[] tokens = splitter.Split(text);
        if (change is null || Array.IndexOf(tokens, splitter.Unknown) < 0) return tokens;
        int[] changed = splitter.Split(change(text));
        if (changed.SequenceEqual(tokens)) return tokens;
        wasUsed = true;
        return changed;
    }

    public void SayIfUsed(Job job)
    {
        if (!wasUsed) return;
        Guess.Aloud(
            job,
            splitter.Path,
            $"The tokenizer has only {caseName}-case letters, so the text was put into {caseName} case.",
            "To keep its case, read it with Import-TextCorpus -Verbatim.");
    }
}
