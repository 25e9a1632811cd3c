using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Reads a CTC model's scores from NumPy's format, JSON or a table, by content. A file holds one matrix, or a batch.</summary>
internal static class EmissionFile
{
    private const string Cure = "Save one matrix, with a row for each frame and a column for each token, with numpy.save or as JSON or CSV.";

    private static readonly string[] ScoreNames = ["logits", "log_probs", "logprobs", "emissions", "emission", "scores", "probs"];

    public static IReadOnlyList<ScoreMatrix> Read(string path, Job job)
    {
        using FileStream file = InputPath.OpenRead(path);
        using var content = new FileContent(file, path, job);
        if (NpyFile.Recognizes(content.FirstBytes)) return NpyFile.Read(content.ReadWhole(), path, job);
        if (content.FirstBytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0x80, >= 2 and <= 5, ..])
        {
            throw Bad($"This is an archive or a pickle, as numpy.savez and torch.save write. {Cure}", path);
        }

        List<TextLine> lines = [.. TextBlock.Lines(content.ReadBlocks(new(null, null))).Where(line => !string.IsNullOrWhiteSpace(line.Text))];
        if (lines.Count == 0) throw Bad($"The file is empty. {Cure}", path);
        if (lines[0].Text.TrimStart()[0] is not ('[' or '{')) return [FromTable(lines, path, job)];
        return FromJson(JsonText.Json.Parse(string.Join("\n", lines.Select(line => line.Text)), path, lines[0].Number), path);
    }

    public static LmAdaptException Bad(string message, string path, long line = 0) => new("BadEmission", message, path, line);

    private static List<ScoreMatrix> FromJson(object? value, string path)
    {
        if (value is JsonObject members) value = members.First<List<object?>>(ScoreNames);
        return value switch
        {
            List<object?> { Count: > 0 } batch when batch.All(item => item is List<object?> and [List<object?>, ..]) =>
                [.. batch.Select(matrix => MatrixOf((List<object?>)matrix!, path))],
            List<object?> { Count: > 0 } rows => [MatrixOf(rows, path)],
            _ => throw Bad($"The JSON holds no list of frames. {Cure}", path),
        };
    }

    private static ScoreMatrix MatrixOf(List<object?> rows, string path)
    {
        int columns = (rows[0] as List<object?>)?.Count ?? 0;
        var values = new List<float>();
        for (int row = 0; row < rows.Count; row++)
        {
            if (columns == 0 || rows[row] is not List<object?> cells || cells.Count != columns || !cells.All(cell => cell is double))
            {
                throw Bad(FormattableString.Invariant($"Frame {row + 1} is not a list of as many numbers as the others. {Cure}"), path);
            }

            values.AddRange(cells.Select(cell => (float)(double)cell!));
        }

        return new([.. values], rows.Count, columns);
    }

    private static ScoreMatrix FromTable(List<TextLine> lines, string path, Job job)
    {
        // numpy.savetxt marks its header as a comment.
        lines.RemoveAll(line => line.Text.StartsWith("# ", StringComparison.Ordinal));
        if (lines.Count == 0) throw Bad($"The file holds only comments. {Cure}", path);
        char separator = ";\t,".Append(' ').FirstOrDefault(candidate => candidate == ' ' || lines[lines.Count - 1].Text.Contains(candidate));

        // pandas writes the columns' names or numbers first, and the rows' numbers under an empty name.
        string[] first = Cells(lines[0], separator);
        int firstColumn = first is ["", _, ..] ? 1 : 0;
        bool isNumbering = first.Length > 3 && first.Skip(firstColumn).Select((cell, index) => Number(cell) == index).All(same => same);
        bool hasHeader = lines.Count > 1 && (isNumbering || first.Count(cell => Number(cell) is null) > first.Length / 2);
        if (hasHeader) Guess.Safe(job, path, "The first line names the columns.");
        else firstColumn = 0;

        List<TextLine> rows = [.. lines.Skip(hasHeader ? 1 : 0)];
        int columns = Cells(rows[0], separator).Length;
        bool hasRowNumbers = firstColumn == 1 && rows.Select((row, index) => Number(Cells(row, separator).FirstOrDefault() ?? "") == index).All(same => same);
        var values = new List<float>();
        foreach (TextLine row in rows)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            string[] cells = Cells(row, separator);
            if (cells.Length != columns || columns < 2)
            {
                throw Bad(FormattableString.Invariant($"This line has {cells.Length} values, and the first frame {columns}. {Cure}"), path, row.Number);
            }

            foreach (string cell in cells.Skip(hasRowNumbers ? 1 : 0))
            {
                values.Add(Number(cell) ?? throw Bad($"'{cell.Substring(0, Math.Min(cell.Length, 30))}' is not a number. {Cure}", path, row.Number));
            }
        }

        return new([.. values], rows.Count, values.Count / rows.Count);
    }

    private static string[] Cells(TextLine line, char separator) => separator == ' '
        ? line.Text.Split([' '], StringSplitOptions.RemoveEmptyEntries)
        : line.Text.TrimEnd().TrimEnd(separator).Split(separator);

    // A comma that is left in a cell is a decimal comma.
    private static float? Number(string cell)
    {
        string text = cell.Trim(' ', '"').Replace(',', '.');
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)) return (float)value;
        return text.ToLowerInvariant() switch
        {
            "-inf" => float.NegativeInfinity,
            "inf" => float.PositiveInfinity,
            "nan" => float.NaN,
            _ => null,
        };
    }
}
