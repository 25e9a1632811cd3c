namespace LmAdapt.Recipes;

/// <summary>RFC 4180 text that a spreadsheet shows as it is.</summary>
internal static class Csv
{
    // Without the byte order mark, Excel reads UTF-8 as the machine's code page.
    private const string ByteOrderMark = "\uFEFF";

    /// <summary>The rows must all have the same columns.</summary>
    public static string Of(IReadOnlyList<Map> rows) => ByteOrderMark + string.Concat(
        rows.Select(row => row.Select(cell => cell.Value)).Prepend(rows.Count > 0 ? rows[0].Names : ["Table"])
            .Select(cells => string.Join(",", cells.Select(Field)) + "\r\n"));

    // Text that starts as a formula does gets an apostrophe; numbers, negative ones too, stay numbers.
    private static string Field(object? value)
    {
        if (value is not string text) return value is double.NegativeInfinity ? Field(Values.Text(value)) : Values.Text(value);
        bool formula = text is ['\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        return $"\"{(formula ? "'" : "")}{text.Replace("\"", "\"\"")}\"";
    }
}
