using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>A tier of a TextGrid: stretches of time with a text each.</summary>
internal sealed record Tier(string Name, long Line, List<HeardWord> Intervals);

/// <summary>
/// Reads a TextGrid as Praat does: only quoted texts and free-standing numbers count, so labels and layout do not matter.
/// </summary>
internal sealed class TextGridParser(TranscriptSource source)
{
    private static readonly Regex Token = new("""
        "(?<text>(?>[^"]+|"")*)"|![^\n]*|\[[^\]\n]*\]|(?<=^|[\s=])(?<number>-?[0-9.][0-9.,eE+-]*)(?=\s|$)
        """);

    private readonly string content = string.Join("\n", source.Lines.Select(line => line.Text));
    private int position;
    private long line = 1;

    public IEnumerable<Tier> ReadIntervalTiers()
    {
        if (string.IsNullOrWhiteSpace(content)) yield break;
        Text();
        if (Text() != "TextGrid") throw source.Invalid("The file is Praat's, but not a TextGrid.", line);
        SkipSpan();
        if (content.Contains("<absent>")) yield break;
        for (double tiers = Number(); tiers >= 1; tiers--)
        {
            bool hasIntervals = Text() == "IntervalTier";
            var tier = new Tier(Text(), line, []);
            SkipSpan();
            for (double items = Number(); items >= 1; items--)
            {
                double start = Number();
                double end = hasIntervals ? Number() : start;
                tier.Intervals.Add(new(Text(), new(Times.Rounded(start), Times.Rounded(end), null)));
            }

            if (hasIntervals) yield return tier;
        }

        if (Next() is not null) throw source.Invalid("The TextGrid has more items than its sizes say. Save it again from Praat.", line);
    }

    private void SkipSpan()
    {
        Number();
        Number();
    }

    private string Text() => Expect("text").Replace("\"\"", "\"").Trim();

    private double Number() => Times.Number(Expect("number")) ?? throw Damaged("number");

    private string Expect(string kind) => Next()?.Groups[kind] is { Success: true } found ? found.Value : throw Damaged(kind);

    private Match? Next()
    {
        source.Job.Cancellation.ThrowIfCancellationRequested();
        Match token = Token.Match(content, position);
        while (token.Success && !token.Groups["text"].Success && !token.Groups["number"].Success) token = token.NextMatch();
        int end = token.Success ? token.Index + token.Length : content.Length;
        line += content.AsSpan(position, end - position).Count('\n');
        position = end;
        return token.Success ? token : null;
    }

    private LmAdaptException Damaged(string kind) =>
        source.Invalid($"The TextGrid is damaged or cut short: a {kind} should come here. Save it again from Praat.", line);
}
