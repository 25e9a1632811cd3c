using System.Net;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Takes tags and entities out of a cue.</summary>
internal static class CaptionMarkup
{
    private const RegexOptions AnyCase = RegexOptions.Compiled | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private const string Ruby = @"<r([tp])>[^<]*</r\1>";
    private const string InAngles = @"(?<!<)</?[a-z\d][^<>]*>";
    private const string InBraces = @"\{\\[^{}]*\}|\{/?[biu]\}|\{[ycfs]:[^{}]*\}";

    private static readonly Regex Voice = new(@"<v(?:\.[^\s>]+)?\s+([^<>]+)>", RegexOptions.Compiled);
    private static readonly Regex LineBreak = new(@"</?br\s*/?>|&lt;br\s*/?&gt;|\[br\]|(?-i:\\N)", AnyCase);
    private static readonly Regex Tag = new($"{Ruby}|{InAngles}|{InBraces}", AnyCase);
    private static readonly Regex EscapedTag = new(@"</?(?:[biu]|font\b[^<>]*)>|[\u200E\u200F\u202A-\u202E\uFEFF]", AnyCase);

    public static Caption Strip(Cue cue)
    {
        string? speaker = cue.Speaker;
        var lines = new List<string>();
        foreach (string line in cue.Lines.SelectMany(line => LineBreak.Split(line)))
        {
            if (speaker is null && Voice.Match(line) is { Success: true } voice) speaker = WebUtility.HtmlDecode(voice.Groups[1].Value);
            string text = WebUtility.HtmlDecode(Tag.Replace(line, "")).Replace("\\h", " ");
            string[] words = Utterance.Split(EscapedTag.Replace(text, ""));
            if (words.Length > 0) lines.Add(string.Join(" ", words));
        }

        return new(cue, lines, speaker);
    }
}
