using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Takes speakers' names off the starts of caption lines. What stands before a colon is a label if it recurs there, or can be nothing
/// but a name. So <c>ana.r:</c> goes, and the first word of <c>Remember: water them</c> stays.
/// </summary>
internal static class SpeakerLabels
{
    /// <summary>
    /// Words that are no name must start this share of the captions, and at least <see cref="Often"/>, to be a label.
    /// </summary>
    private const double CommonShare = 0.2;

    private const int Often = 3;

    private static readonly Regex Turn = new(@"^(?:>>+|[-–—](?![0-9]))\s*", RegexOptions.Compiled);
    private static readonly Regex Label = new(@"^([^\s:：](?:[^:：!?]{0,58}[^\s:：])?)(?::(?:\s+|$)|：\s*)", RegexOptions.Compiled);

    // What meeting programs add after a name: "(she/her)", "[Guest]", "| Acme".
    private static readonly Regex Addition = new(@"(?<=\S)\s+(?:\([^()]*\)|\[[^\[\]]*\]|[|-] .*)$", RegexOptions.Compiled);
    private static readonly Regex Handle = new(@"^(?:\[.+\]|\(.+\)|\S*\p{L}[._@][\p{L}0-9]\S*|\p{L}+[0-9]+)$", RegexOptions.Compiled);

    private static readonly HashSet<string> Particles =
        ["van", "von", "der", "den", "de", "del", "della", "di", "da", "do", "dos", "du", "la", "le", "ten", "ter", "al", "el", "bin", "y"];

    public static void TakeOff(List<Caption> captions, TranscriptSource source)
    {
        foreach (Caption caption in captions) caption.Lines = caption.Lines.ConvertAll(line => Turn.Replace(line, ""));
        int spoken = captions.Count(caption => caption.Lines.Count > 0);
        ILookup<string, Caption> uses = captions
            .SelectMany(caption => caption.Lines.Select(line => (Name: NameOn(line), Caption: caption)))
            .Where(use => use.Name.Length > 0)
            .ToLookup(use => use.Name, use => use.Caption);
        HashSet<string> labels = [.. uses.Where(use => IsLabel(use.Key, use.Count(), spoken)).Select(use => use.Key)];
        SayDoubts(uses, labels, spoken, source);
        foreach (Caption caption in captions)
        {
            for (int i = 0; i < caption.Lines.Count; i++)
            {
                Match label = Label.Match(caption.Lines[i]);
                if (!labels.Contains(label.Groups[1].Value)) continue;
                caption.Speaker ??= label.Groups[1].Value is ['[', .. var inside, ']'] ? inside : label.Groups[1].Value;
                caption.Lines[i] = caption.Lines[i].Substring(label.Length);
            }
        }
    }

    private static string NameOn(string line) => Label.Match(line).Groups[1].Value;

    private static bool IsLabel(string name, int uses, int captions)
    {
        if (IsSurelyLabel(name)) return true;
        string[] words = WordsOf(name);
        if (IsName(words)) return uses > 1 || words.Length > 1;
        // Chinese and Japanese have no capitals, and some people type their names without.
        int least = name.Any(char.IsLower) ? Often : 2;
        bool isCommon = uses >= least && uses >= CommonShare * captions;
        return isCommon || (uses > 1 && uses == captions);
    }

    private static bool IsSurelyLabel(string name)
    {
        string[] words = WordsOf(name);
        bool isInCapitals = IsName(words) && !name.Any(char.IsLower);
        return isInCapitals || Handle.IsMatch(name);
    }

    private static string[] WordsOf(string name) => Utterance.Split(Addition.Replace(name, ""));

    private static bool IsName(string[] words)
    {
        const int MostWords = 5;
        if (words.Length > MostWords || Particles.Contains(words[^1]) || !words.Any(word => char.IsUpper(word[0]))) return false;
        return words.All(word => char.IsUpper(word[0]) || char.IsDigit(word[0]) || word[0] == '#' || Particles.Contains(word));
    }

    // Where most captions have a label, a lone word before a colon may be a speaker too. Where no label is common, a rare one may be speech.
    private static void SayDoubts(ILookup<string, Caption> uses, HashSet<string> labels, int captions, TranscriptSource source)
    {
        bool areMostLabelled = 2 * labels.Sum(label => uses[label].Count()) >= captions;
        if (!areMostLabelled && labels.Any(label => uses[label].Count() >= Often)) return;
        OddLines doubts = areMostLabelled
            ? new(source.Path, "may start with a speaker's name, which was kept as a word", "If it is a name, write it in capitals.")
            : new(source.Path, "seem to start with a speaker's name, which was left out", "If it was spoken, take the colon away.");
        foreach (IGrouping<string, Caption> use in uses)
        {
            bool isDoubtful = areMostLabelled
                ? !labels.Contains(use.Key) && IsName(WordsOf(use.Key))
                : labels.Contains(use.Key) && use.Count() < Often && !IsSurelyLabel(use.Key);
            if (!isDoubtful) continue;
            foreach (Caption caption in use) doubts.Add(new(caption.Cue.Line, caption.Lines.First(line => NameOn(line) == use.Key)));
        }

        doubts.Say(source.Job);
    }
}
