using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>What the formats of NIST's scoring toolkit have in common.</summary>
internal static class NistLines
{
    public const string TimePattern = @"[0-9]+(?:[.,][0-9]*)?";

    /// <summary>A start time with decimals, which tells these formats from a table of whole numbers.</summary>
    public const string StartPattern = @"[0-9]+[.,][0-9]+";

    public static IEnumerable<TextLine> Content(IEnumerable<TextLine> lines) =>
        lines.Where(line => !string.IsNullOrWhiteSpace(line.Text) && !IsComment(line.Text));

    public static string[] Content(FileHead head) => [.. head.Filled.Where(line => !IsComment(line))];

    /// <summary>Whether every line has the shape, and most have decimals in their start.</summary>
    public static Evidence Recognize(FileHead head, Regex shape, int startField)
    {
        string[] lines = Content(head);
        if (lines.Length == 0 || !lines.All(shape.IsMatch)) return Evidence.None;
        int withDecimals = lines.Count(line => Regex.IsMatch(Utterance.Split(line)[startField], StartPattern));
        return 2 * withDecimals >= lines.Length ? Evidence.Shape : Evidence.None;
    }

    /// <summary>The order that sclite needs: by recording, then channel. Ties are left to the caller.</summary>
    public static IEnumerable<IGrouping<string, Utterance>> ByChannel(IEnumerable<Utterance> utterances) => utterances
        .GroupBy(utterance => $"{UtteranceIds.AsField(utterance.Recording)} {UtteranceIds.AsField(utterance.Channel ?? "1")}")
        .OrderBy(channel => channel.Key, StringComparer.Ordinal);

    private static bool IsComment(string line) => line.StartsWith(";;", StringComparison.Ordinal);
}
