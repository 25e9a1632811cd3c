using System.Net;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Leaves the spoken words of one file's cues, taken in order: no markup, speaker labels or descriptions of sounds.</summary>
internal sealed class CaptionCleaner
{
    private static readonly Regex Voice = new(@"<v(?:\.\S+)?\s+([^>]+)>", RegexOptions.Compiled);
    private static readonly Regex WordTime = new(@"<\d[\d:.]*>", RegexOptions.Compiled);
    private static readonly Regex Markup = new(@"<rt>.*?</rt>|(?<!<)</?[A-Za-z\d][^<>]*>|\{\\[^}]*\}", RegexOptions.Compiled);
    private static readonly Regex Turn = new(@"^\s*(?:>>+|[-–—](?!\d))?\s*(?:((?:\p{Lu}[\p{L}.'’-]*)(?: [\p{Lu}\d][\p{L}\d.'’-]*){0,3}):(?:\s|$))?", RegexOptions.Compiled);
    private static readonly Regex Sound = new(@"\[[^\[\]]*\]|<<.*?>>|(?m:^\s*[(（][^()（）]*[)）]\s*$)|\(\p{Lu}[\p{Lu} ]{3,}\)|[♪♫]", RegexOptions.Compiled | RegexOptions.Singleline);
    private static readonly Regex Arrows = new(@">+(?<!<\S*)[.,]?(?!\S)", RegexOptions.Compiled);

    private bool isRolling, isInDescription;
    private string lastLine = "";

    public string[] Clean(IReadOnlyList<string> lines, out string? speaker)
    {
        speaker = null;
        var kept = new List<string>();
        foreach (string line in lines)
        {
            // Automatic captions, known by their word times, scroll: each cue begins with the last one's line again.
            isRolling |= WordTime.IsMatch(line);
            string text = WebUtility.HtmlDecode(Markup.Replace(line, "")).Trim();
            if (text.Length == 0 || (isRolling && kept.Count == 0 && text == lastLine)) continue;
            lastLine = text;
            Match turn = Turn.Match(text), voice = Voice.Match(line);
            speaker ??= voice.Success ? WebUtility.HtmlDecode(voice.Groups[1].Value) : turn.Groups[1].Success ? turn.Groups[1].Value : null;
            kept.Add(text.Substring(turn.Length));
        }

        return Utterance.Split(Arrows.Replace(WithoutSounds(string.Join("\n", kept)), " "));
    }

    // A description such as <<plays the piano>> may run on into the next cue.
    private string WithoutSounds(string text)
    {
        text = Sound.Replace(isInDescription && text.Contains(">>") ? "<<" + text : text, " ");
        int open = text.IndexOf("<<", StringComparison.Ordinal);
        isInDescription = open >= 0 && open + 2 < text.Length && char.IsLetter(text[open + 2]);
        return isInDescription ? text.Substring(0, open) : text;
    }
}
