using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Recipes;

/// <summary>How a column is shown to people, going by its name.</summary>
internal static class Columns
{
    private static readonly string[] ShareEndings = ["Rate", "Share", ResultTable.Gain];

    /// <summary>Whether the column holds fractions that read best as percentages.</summary>
    public static bool IsShare(string column) => ShareEndings.Any(ending => column.EndsWith(ending, StringComparison.Ordinal));

    public static string Heading(string column) => column switch
    {
        "Gamma" => "γ",
        "Beta" => "β",
        "Lambda" => "λ",
        _ => Regex.Replace(column, "(?<=[a-z])[A-Z](?=[a-z])", capital => " " + capital.Value.ToLowerInvariant()),
    };

    public static string Format(string column, object? value) => value switch
    {
        double or long when IsShare(column) => (100 * Values.Number(value)).ToString("0.0", CultureInfo.InvariantCulture).Replace("-0.0", "0.0") + "%",
        double or long when column.EndsWith("Perplexity", StringComparison.Ordinal) => Values.Number(value).ToString("0.00", CultureInfo.InvariantCulture),
        double number => number.ToString(Math.Abs(number) >= 1000 ? "0.#" : "G4", CultureInfo.InvariantCulture),
        _ => Values.Text(value),
    };
}
