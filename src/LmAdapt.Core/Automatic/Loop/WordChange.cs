using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A run of words that adapting changed. One side is empty where words were only added or only dropped.</summary>
/// <param name="Start">Seconds from the start of the recording.</param>
public sealed record WordChange(string Utterance, double? Start, string Before, string After)
{
    public override string ToString() => $"{Shown(Before)} -> {Shown(After)}";

    /// <summary>The differences between two passes over the same clips, in the order of speech.</summary>
    internal static IReadOnlyList<WordChange> Between(Transcript before, Transcript after, Job job)
    {
        // A piece in which a pass heard nothing is missing from that pass.
        IEnumerable<string> ids = after.Utterances.Concat(before.Utterances).Select(utterance => utterance.Id).Distinct();
        return [.. ids.SelectMany(id => Between(Find(before, id), Find(after, id), job)).OrderBy(change => change.Start)];

        static Utterance Find(Transcript pass, string id) => pass.Find(id) ?? new Utterance(id, []);
    }

    private static string Shown(string words) => words.Length > 0 ? words : "(nothing)";

    private static IEnumerable<WordChange> Between(Utterance before, Utterance after, Job job)
    {
        int oldStart = 0;
        int newStart = 0;
        int oldEnd = 0;
        int newEnd = 0;

        // The added match ends a run at the end of the utterance.
        foreach (Edit edit in Aligner.Align(before.Words, after.Words, job).Append(Edit.Correct))
        {
            if (edit == Edit.Correct && (oldEnd > oldStart || newEnd > newStart))
            {
                double? start = newEnd > newStart ? StartOf(after, newStart) : StartOf(before, oldStart);
                yield return new(after.Id, start, Text(before, oldStart, oldEnd), Text(after, newStart, newEnd));
            }

            if (edit != Edit.Insertion) oldEnd++;
            if (edit != Edit.Deletion) newEnd++;
            if (edit != Edit.Correct) continue;
            oldStart = oldEnd;
            newStart = newEnd;
        }
    }

    private static double? StartOf(Utterance utterance, int word) => utterance.Details?[word].Start ?? utterance.Start;

    private static string Text(Utterance utterance, int start, int end) =>
        string.Join(" ", utterance.Words.Skip(start).Take(end - start));
}
