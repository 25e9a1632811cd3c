using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Reads the formats of NIST's scoring toolkit: trn, CTM and STM.</summary>
internal static class NistReader
{
    /// <summary>The text of an STM segment that is not scored.</summary>
    public const string Excluded = "IGNORE_TIME_SEGMENT_IN_SCORING";

    // Sphinx writes the path's score after the id.
    private static readonly Regex TrnId = new(@"\(([^()]+?)(?: -?\d+)?\)\s*$", RegexOptions.Compiled);

    public static bool IsComment(string line) => line.StartsWith(";;", StringComparison.Ordinal);

    public static IEnumerable<Utterance> ReadTrn(IEnumerable<TextLine> lines, string path) => Content(lines).Select(line =>
        TrnId.Match(line.Text, Math.Max(0, line.Text.LastIndexOf('('))) is { Success: true } id
            ? new Utterance(id.Groups[1].Value, Utterance.Split(line.Text.Substring(0, id.Index))) { Line = line.Number }
            : throw TranscriptReader.Invalid("A trn line ends in its utterance id, as in 'good morning (talk-0001)'.", path, line.Number));

    /// <summary>One utterance for each channel of each recording, its words in the order of time.</summary>
    public static IEnumerable<Utterance> ReadCtm(IEnumerable<TextLine> lines, string path) =>
        from recording in Content(lines).Select(line => ReadCtmWord(line, path)).GroupBy(word => word.Recording)
        let channels = recording.GroupBy(word => word.Channel).ToArray()
        from channel in channels
        let bare = channels.Length == 1
            ? new Utterance(recording.Key, [])
            : new Utterance($"{recording.Key}-{channel.Key}", []) { Talk = recording.Key, Recording = recording.Key }
        select (bare with { Channel = channel.Key, Line = channel.First().Line })
            .WithWords([.. channel.OrderBy(word => word.Detail.Start).Select(word => (word.Word, word.Detail))]);

    public static IEnumerable<Utterance> ReadStm(IEnumerable<TextLine> lines, string path)
    {
        var counts = new Dictionary<string, int>();
        foreach (TextLine line in Content(lines))
        {
            string[] fields = Utterance.Split(line.Text);
            if (fields.Length < 5 || Number(fields[3]) is not { } start || Number(fields[4]) is not { } end || end < start)
            {
                throw TranscriptReader.Invalid("An STM line is 'recording channel speaker start end words', with times in seconds.", path, line.Number);
            }

            string[] words = [.. fields.Skip(fields.Length > 5 && IsLabel(fields[5]) ? 6 : 5)];
            bool isExcluded = words.Length == 1 && words[0].Equals(Excluded, StringComparison.OrdinalIgnoreCase);
            yield return Utterance.OfPosition(fields[0], counts[fields[0]] = counts.GetValueOrDefault(fields[0]) + 1, isExcluded ? [] : words) with
            {
                Channel = fields[1],
                Speaker = fields[2],
                Start = start,
                End = end,
                IsExcluded = isExcluded,
                Line = line.Number,
            };
        }
    }

    /// <summary>Whether the field after an STM line's times is its list of labels, as in <c>&lt;o,f0,male&gt;</c>.</summary>
    public static bool IsLabel(string field) => field[0] == '<' && field[^1] == '>';

    private static IEnumerable<TextLine> Content(IEnumerable<TextLine> lines) =>
        lines.Where(line => !string.IsNullOrWhiteSpace(line.Text) && !IsComment(line.Text));

    private static CtmWord ReadCtmWord(TextLine line, string path)
    {
        string[] fields = Utterance.Split(line.Text);
        if (fields.Length < 5 || Number(fields[2]) is not { } start || Number(fields[3]) is not { } duration)
        {
            throw TranscriptReader.Invalid("A CTM line is 'recording channel start duration word [confidence]', with times in seconds.", path, line.Number);
        }

        // Recognisers' rounding puts posteriors a little above 1. Negative values are scores of some other kind.
        double? confidence = fields.Length > 5 && Number(fields[5]) is >= 0 and double value ? Math.Min(1, value) : null;
        return new(fields[0], fields[1], fields[4], new(start, Math.Round(start + duration, 6), confidence), line.Number);
    }

    private static double? Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private readonly record struct CtmWord(string Recording, string Channel, string Word, WordDetail Detail, long Line);
}
