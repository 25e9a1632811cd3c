using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Drops the words that a caption only shows again: lines that scroll up, text that grows word by word, and a line that stays while
/// a highlight moves along it. Words that were really said twice stay.
/// </summary>
internal static class ScrollingCaptions
{
    /// <summary>The longest gap, in seconds, over which text seems to stay on the screen.</summary>
    private const double LongestGap = 0.1;

    /// <summary>Nothing can be said in a cue as short as this.</summary>
    private const double LongestFlash = 0.1;

    /// <summary>The share of the captions that must carry text over for the file to count as scrolling.</summary>
    private const double ScrollingShare = 0.25;

    /// <summary>With fewer carried captions than this, scrolling is only a guess.</summary>
    private const int SureCount = 3;

    private static readonly Regex WordTime = new(@"<[0-9][0-9:.]*>", RegexOptions.Compiled);

    public static void DropRepeats(List<Caption> captions, TranscriptSource source)
    {
        List<Caption> shown = captions.FindAll(caption => caption.Lines.Count > 0);
        Repeat[] repeats = [.. shown.Select((caption, i) => i == 0 ? default : Compare(shown[i - 1], caption))];
        bool isScrolling = IsScrolling(shown, repeats, source);
        Caption? lastSpoken = null;
        for (int i = 0; i < shown.Count; i++)
        {
            Repeat repeat = repeats[i];
            bool isCarried = isScrolling && (repeat.Touches || !repeat.IsWhole);
            if (repeat.Words > 0 && (repeat.IsRedrawn || isCarried)) shown[i].Lines = WithoutFirstWords(shown[i].Lines, repeat.Words);
            if (shown[i].Lines.Count > 0) lastSpoken = shown[i];
            else if (shown[i].End > lastSpoken!.End) lastSpoken.End = shown[i].End;
        }
    }

    private static bool IsScrolling(List<Caption> captions, Repeat[] repeats, TranscriptSource source)
    {
        Repeat[] carried = Array.FindAll(repeats, repeat => repeat is { Words: > 0, IsWhole: false, Touches: true });
        // One caption that begins with the words of the last is chance, unless they stand on a line of their own.
        if (carried is [] or [{ EndsLine: false }]) return false;
        if (captions.Exists(caption => caption.Cue.Lines.Exists(WordTime.IsMatch))) return true;
        if (carried.Length < ScrollingShare * repeats.Count(repeat => !repeat.IsRedrawn)) return false;
        if (carried.Length < SureCount && !Array.Exists(repeats, repeat => repeat.IsRedrawn))
        {
            const string Reading = "Cues begin with the last cue's words, so the captions seem to scroll, and the repeats were left out.";
            Guess.Aloud(source.Job, source.Path, Reading, "If the words were said twice, leave a pause between those cues.");
        }

        return true;
    }

    private static Repeat Compare(Caption last, Caption next)
    {
        string text = string.Join(" ", next.Lines);
        string? carried = null;
        for (int first = 0; first < last.Lines.Count && carried is null; first++)
        {
            string tail = string.Join(" ", last.Lines.Skip(first));
            if (text == tail || text.StartsWith(tail + " ", StringComparison.Ordinal)) carried = tail;
        }

        if (carried is null || last.Speaker != next.Speaker) return default;
        bool isWhole = carried.Length == text.Length;
        bool touches = !(next.Cue.Start - last.Cue.End > LongestGap);
        bool endsLine = isWhole || string.Join("\n", next.Lines)[carried.Length] == '\n';
        return new(Utterance.Split(carried).Length, isWhole, endsLine, touches, isWhole && touches && IsRedrawn(last, next));
    }

    // The same words come again as a flash, in a second layer, or with other markup.
    private static bool IsRedrawn(Caption last, Caption next)
    {
        bool isRestyled = last.Lines.SequenceEqual(next.Lines) && !last.Cue.Lines.SequenceEqual(next.Cue.Lines);
        return IsFlash(last.Cue) || IsFlash(next.Cue) || last.Cue.End - next.Cue.Start > LongestGap || isRestyled;
    }

    private static bool IsFlash(Cue cue) => cue.End - cue.Start <= LongestFlash;

    private static List<string> WithoutFirstWords(List<string> lines, int count)
    {
        var rest = new List<string>();
        foreach (string[] words in lines.Select(Utterance.Split))
        {
            if (words.Length > count) rest.Add(string.Join(" ", words.Skip(count)));
            count = Math.Max(0, count - words.Length);
        }

        return rest;
    }

    /// <summary>How a caption begins with the end of the one before.</summary>
    /// <param name="IsWhole">Whether it has no other words.</param>
    /// <param name="Touches">Whether it follows without a gap.</param>
    private readonly record struct Repeat(int Words, bool IsWhole, bool EndsLine, bool Touches, bool IsRedrawn);
}
