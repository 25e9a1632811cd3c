using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Praat's TextGrid, in its long and its short text form. Of its tiers, those with the words are read.</summary>
internal sealed class TextGridLayout : TranscriptLayout
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // The names that the common aligners and corpora use. Several speakers' tiers are called "ana - words".
    private static readonly Regex WordTier =
        new(@"^(?:(?<speaker>.+?)[\s_-]+)?(?:words?|mots?|palabras?|w[oö]rter|ort(?:-mau)?|tokens?)$", AnyCase);

    private static readonly Regex OtherTier =
        new(@"phon|syll|^segments?$|tone|pitch|^(?:kan|mau|mas|pos)\b|gloss|transl|comment|notes?$", AnyCase);

    private static readonly Regex Silence = new(@"^(?:sil|sp|spn|<[^<>]*>|\{[A-Za-z]{2}\}|[#_+*-])$", AnyCase);

    public override IReadOnlyList<string> Extensions => [".textgrid"];

    public override Evidence Recognize(FileHead head)
    {
        string start = string.Concat(head.Filled.Take(2));
        return start.Contains("\"ooTextFile") && start.Contains("\"TextGrid\"") ? Evidence.Signature : Evidence.None;
    }

    public override IEnumerable<Utterance> Read(TranscriptSource source)
    {
        List<Tier> tiers = Choose(new TextGridParser(source).ReadIntervalTiers().Select(WithoutSilence).ToList(), source);
        IEnumerable<Utterance> utterances = tiers.SelectMany(tier => UtterancesOf(tier, hasOwnSpeaker: tiers.Count > 1));
        return source.Numbered(utterances.OrderBy(utterance => utterance.Start));
    }

    private static Tier WithoutSilence(Tier tier) => tier with
    {
        Intervals = tier.Intervals.FindAll(interval => interval.Text.Length > 0 && !Silence.IsMatch(interval.Text)),
    };

    private static List<Tier> Choose(List<Tier> all, TranscriptSource source)
    {
        if (source.Column is { } name)
        {
            List<Tier> named = all.FindAll(tier => tier.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            return named.Count > 0 ? named : throw source.NoSuchColumn(all.Select(tier => tier.Name));
        }

        List<Tier> filled = all.FindAll(tier => tier.Intervals.Count > 0);
        List<Tier> words = filled.FindAll(tier => WordTier.IsMatch(tier.Name));
        if (words.Count > 0) return words;
        List<Tier> candidates = filled.FindAll(tier => !OtherTier.IsMatch(tier.Name));
        bool isSure = candidates.Count == 1 || filled.Count == 0;
        List<Tier> chosen = OnePerSpeaker(candidates.Count > 0 ? candidates : filled);
        if (isSure) return chosen;
        string names = string.Join(", ", chosen.Select(tier => tier.Name));
        Guess.Aloud(source.Job, source.Path, $"No tier is called 'words', so the text was taken from: {names}.", TranscriptSource.ColumnCure);
        return chosen;
    }

    // Tiers that cover the same times describe the same speech, and the one with the most letters is likeliest to hold its words.
    private static List<Tier> OnePerSpeaker(List<Tier> tiers)
    {
        var chosen = new List<Tier>();
        foreach (Tier tier in tiers.OrderByDescending(tier => tier.Intervals.Sum(interval => interval.Text.Length)))
        {
            if (!chosen.Exists(other => CoverTheSameTimes(tier, other))) chosen.Add(tier);
        }

        return chosen;
    }

    private static bool CoverTheSameTimes(Tier tier, Tier other)
    {
        const double Most = 0.8;
        int covered = 0;
        int at = 0;
        foreach (HeardWord interval in tier.Intervals)
        {
            double? middle = (interval.Detail.Start + interval.Detail.End) / 2;
            while (at < other.Intervals.Count - 1 && other.Intervals[at].Detail.End < middle) at++;
            if (other.Intervals[at].Detail.Start <= middle && middle <= other.Intervals[at].Detail.End) covered++;
        }

        return covered >= Most * tier.Intervals.Count;
    }

    private static IEnumerable<Utterance> UtterancesOf(Tier tier, bool hasOwnSpeaker)
    {
        Group speakerInName = WordTier.Match(tier.Name).Groups["speaker"];
        string? speaker = speakerInName.Success ? speakerInName.Value : null;
        if (hasOwnSpeaker) speaker ??= tier.Name;
        bool areWords = 2 * tier.Intervals.Count(interval => !interval.Text.Any(char.IsWhiteSpace)) > tier.Intervals.Count;
        IEnumerable<Utterance> utterances = areWords ? HeardWord.Group(tier.Intervals) : tier.Intervals.Select(Phrase);
        return utterances.Select(utterance => utterance with { Speaker = speaker, Line = tier.Line });
    }

    private static Utterance Phrase(HeardWord interval) =>
        Utterance.Unnamed with { Words = Utterance.Split(interval.Text), Start = interval.Detail.Start, End = interval.Detail.End };
}
