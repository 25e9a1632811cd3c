using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>An utterance of the reference, the tokens that were heard for it, and the steps from one to the other.</summary>
internal sealed class AlignedUtterance(Utterance reference, IReadOnlyList<string> heard, AlignmentStep[] steps)
{
    private const int LineWidth = 100;

    public Utterance Reference { get; } = reference;

    public AlignmentStep[] Steps { get; } = steps;

    public IEnumerable<Edit> Edits => Steps.Select(step => step.Edit);

    public ErrorCounts Counts { get; } = ErrorCounts.Of(steps.Select(step => step.Edit));

    /// <summary>The step's word of the reference, or null if it has none.</summary>
    public string? Said(AlignmentStep step) => step.Said == AlignmentStep.None ? null : ScliteNotation.Bare(Reference.Words[step.Said]);

    public string? Heard(AlignmentStep step) => step.Heard == AlignmentStep.None ? null : ScliteNotation.Bare(heard[step.Heard]);

    /// <summary>The two sides in columns, with S, D or I under each error, wrapped to fit a screen.</summary>
    public string Format()
    {
        var lines = new List<string>();
        StringBuilder[] rows = NewRows();
        int filled = 0;
        foreach (AlignmentStep step in Steps)
        {
            string?[] cells = [Said(step), Heard(step), step.Edit == Edit.Correct ? " " : step.Edit.ToString().Substring(0, 1)];
            int width = cells.Max(cell => Scripts.Width(cell ?? ""));
            if (filled > 0 && filled + width > LineWidth) Flush();
            for (int row = 0; row < rows.Length; row++)
            {
                char padding = cells[row] is null ? '*' : ' ';
                rows[row].Append(' ').Append(cells[row]).Append(padding, width - Scripts.Width(cells[row] ?? ""));
            }

            filled += width + 1;
        }

        Flush();
        return string.Join("\n", lines);

        void Flush()
        {
            lines.AddRange(rows.Select(row => row.ToString().TrimEnd()));
            rows = NewRows();
            filled = 0;
        }
    }

    private static StringBuilder[] NewRows() => [new("REF:"), new("HYP:"), new("    ")];
}
