using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>NIST's STM: <c>recording channel speaker start end [&lt;labels&gt;] words</c>.</summary>
internal sealed class StmLayout : TranscriptLayout, ITranscriptWriter
{
    private const string Excluded = "IGNORE_TIME_SEGMENT_IN_SCORING";
    private const string ExcludedInOneWord = "IGNORETIMESEGMENTINSCORING";
    private const int StartField = 3, EndField = 4, TextField = 5;

    private static readonly Regex Shape = new($@"^\S+\s+\S+\s+\S+\s+{NistLines.TimePattern}\s+{NistLines.TimePattern}(?:\s|$)");

    public override IReadOnlyList<string> Extensions => [".stm"];

    public bool NeedsTimes => true;

    public bool HoldsOneRecording => false;

    public override Evidence Recognize(FileHead head) => NistLines.Recognize(head, Shape, StartField);

    public override IEnumerable<Utterance> Read(TranscriptSource source)
    {
        var counts = new Dictionary<string, int>();
        foreach (TextLine line in NistLines.Content(source.Lines))
        {
            string[] fields = Utterance.Split(line.Text);
            double? start = fields.Length > EndField ? Times.Number(fields[StartField]) : null;
            double? end = fields.Length > EndField ? Times.Number(fields[EndField]) : null;
            if (!(start <= end))
            {
                throw source.Invalid("An STM line is 'recording channel speaker start end words', with times in seconds.", line.Number);
            }

            bool hasLabels = fields.Length > TextField && IsLabels(fields[TextField]);
            string[] words = [.. fields.Skip(hasLabels ? TextField + 1 : TextField)];
            bool isExcluded = words.Any(IsExclusion);
            string recording = fields[0];
            counts[recording] = counts.GetValueOrDefault(recording) + 1;
            yield return Utterance.OfPosition(recording, counts[recording], isExcluded ? [] : words) with
            {
                Channel = fields[1],
                Speaker = fields[2],
                Start = start,
                End = end,
                IsExcluded = isExcluded,
                IsNist = true,
                Line = line.Number,
            };
        }
    }

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) =>
        from channel in NistLines.ByChannel(utterances.Where(utterance => utterance.IsTimed))
        from segment in channel.OrderBy(segment => segment.Start)
        select Line(channel.Key, segment);

    private static string Line(string recordingAndChannel, Utterance segment)
    {
        string speaker = UtteranceIds.AsField(segment.Speaker ?? segment.Talk);
        // A first word such as <unk> would be read back as the labels.
        string labels = segment.Words.Count > 0 && IsLabels(segment.Words[0]) ? "<o> " : "";
        string text = segment.IsExcluded ? Excluded : labels + segment.Text;
        return FormattableString.Invariant($"{recordingAndChannel} {speaker} {segment.Start:0.00#} {segment.End:0.00#} {text}").TrimEnd();
    }

    private static bool IsLabels(string field) => field[0] == '<' && field[^1] == '>';

    private static bool IsExclusion(string word) =>
        word.Equals(Excluded, StringComparison.OrdinalIgnoreCase) || word.Equals(ExcludedInOneWord, StringComparison.OrdinalIgnoreCase);
}
