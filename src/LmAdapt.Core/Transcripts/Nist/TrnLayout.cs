using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>NIST's trn: the words, and then the id in brackets.</summary>
internal sealed class TrnLayout : TranscriptLayout, ITranscriptWriter
{
    // Sphinx writes the path's score after the id.
    private static readonly Regex Id = new(@"\G\(([^()]+?)(?: -?[0-9]+)?\)\s*$");

    public override IReadOnlyList<string> Extensions => [".trn"];

    public bool NeedsTimes => false;

    public bool HoldsOneRecording => false;

    public override Evidence Recognize(FileHead head)
    {
        string[] ids = [.. NistLines.Content(head).Select(line => FindId(line).Groups[1].Value)];
        bool haveIds = ids.Length > 1
            ? UtteranceIds.AreDistinct(ids, id => id.Any(char.IsDigit) && !id.Any(char.IsWhiteSpace))
            : ids.Length == 1 && UtteranceIds.LooksLikeId(ids[0]);
        return haveIds ? Evidence.Hint : Evidence.None;
    }

    public override IEnumerable<Utterance> Read(TranscriptSource source)
    {
        foreach (TextLine line in NistLines.Content(source.Lines))
        {
            Match id = FindId(line.Text);
            if (!id.Success) throw source.Invalid("A trn line ends in its utterance id, as in 'good morning (talk-0001)'.", line.Number);
            yield return new(id.Groups[1].Value, Utterance.Split(line.Text.Substring(0, id.Index))) { Line = line.Number, IsNist = true };
        }
    }

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) =>
        utterances.Select(utterance => $"{utterance.Text} ({UtteranceIds.AsField(utterance.Id)})".TrimStart());

    private static Match FindId(string line) => Id.Match(line, Math.Max(0, line.LastIndexOf('(')));
}
