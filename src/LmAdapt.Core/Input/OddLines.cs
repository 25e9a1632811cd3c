namespace LmAdapt.Text;

/// <summary>Counts the lines of a file about which a reader made the same <see cref="Guess"/>, to say it once.</summary>
/// <param name="reading">What follows "3 lines", such as "are not cues, and were left out".</param>
internal sealed class OddLines(string? path, string reading, string cure)
{
    private const int LongestQuote = 60;

    private TextLine first;

    public long Count { get; private set; }

    public void Add(TextLine line)
    {
        if (Count == 0) first = line;
        Count++;
    }

    /// <summary>Warns with the count and the first line, if there was any.</summary>
    public void Say(Job job)
    {
        if (Count == 0) return;
        FormattableString sentence = Count == 1
            ? (FormattableString)$"Lines like {Quote(first.Text)} {reading}. This is the only one."
            : $"{Count} lines {reading}. The first is {Quote(first.Text)}.";
        Guess.Aloud(job, path, FormattableString.Invariant(sentence), cure, first.Number);
    }

    /// <summary>The start of some text in quotes, fit for a message.</summary>
    public static string Quote(string text)
    {
        string shown = string.Concat(text.Trim().Take(LongestQuote + 1).Select(unit => char.IsControl(unit) ? ' ' : unit));
        return shown.Length > LongestQuote ? $"'{shown.Substring(0, LongestQuote)}...'" : $"'{shown}'";
    }
}
