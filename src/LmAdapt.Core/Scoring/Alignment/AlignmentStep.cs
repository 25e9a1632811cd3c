using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// A step of an alignment, with the positions of its tokens in the reference and the hypothesis. Either may be
/// <see cref="None"/>.
/// </summary>
internal readonly record struct AlignmentStep(Edit Edit, int Said, int Heard)
{
    public const int None = -1;

    /// <summary>Aligns two sequences of tokens that may have the marks of <see cref="ScliteNotation"/>.</summary>
    public static AlignmentStep[] Align(IReadOnlyList<string> said, IReadOnlyList<string> heard, bool matchFragments, Job job)
    {
        bool IsSpecial(string token) => ScliteNotation.IsMark(token) || (matchFragments && NetworkAligner.IsFragment(token));
        return said.Any(IsSpecial) || heard.Any(IsSpecial)
            ? new NetworkAligner(new(said), new(heard), matchFragments, job).Align()
            : Of(Aligner.Align(said, heard, job));
    }

    /// <summary>The steps of an alignment that uses every token of both sides.</summary>
    public static AlignmentStep[] Of(Edit[] edits)
    {
        var steps = new AlignmentStep[edits.Length];
        int said = 0;
        int heard = 0;
        for (int at = 0; at < steps.Length; at++)
        {
            Edit edit = edits[at];
            steps[at] = new(edit, edit == Edit.Insertion ? None : said, edit == Edit.Deletion ? None : heard);
            if (edit != Edit.Insertion) said++;
            if (edit != Edit.Deletion) heard++;
        }

        return steps;
    }
}
