using System.Globalization;
using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>An utterance of the reference, the words that were heard for it, and the steps from one to the other.</summary>
internal sealed class AlignedUtterance(Utterance reference, IReadOnlyList<string> heard, Edit[] edits)
{
    private const int LineWidth = 100;

    public Utterance Reference { get; } = reference;

    public Edit[] Edits { get; } = edits;

    public ErrorCounts Counts { get; } = ErrorCounts.Of(edits);

    /// <summary>The two sides in columns, with S, D or I under each error, wrapped to fit a screen.</summary>
    public string Format()
    {
        var blocks = new List<string>();
        StringBuilder[] rows = NewRows();
        int i = 0, j = 0, filled = 0;
        foreach (Edit edit in Edits)
        {
            string?[] cells = [edit == Edit.Insertion ? null : Reference.Words[i++], edit == Edit.Deletion ? null : heard[j++], " SDI"[(int)edit].ToString()];
            int width = cells.Max(cell => Width(cell ?? ""));
            if (filled > 0 && filled + width > LineWidth) Flush();
            for (int row = 0; row < rows.Length; row++) rows[row].Append(' ').Append(cells[row]).Append(cells[row] is null ? '*' : ' ', width - Width(cells[row] ?? ""));
            filled += width + 1;
        }

        Flush();
        return string.Join("\n", blocks);

        void Flush()
        {
            blocks.AddRange(rows.Select(row => row.ToString().TrimEnd()));
            (rows, filled) = (NewRows(), 0);
        }
    }

    private static StringBuilder[] NewRows() => [new("REF:"), new("HYP:"), new("    ")];

    // Terminals give East Asian scripts two cells a character, and combining marks none.
    private static int Width(string text) => text.Sum(c =>
        c is (>= '\u2E80' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60') ? 2 : char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark ? 0 : 1);
}
