using System.Globalization;

namespace LmAdapt.Text;

/// <summary>What the first cells of a table's column are like.</summary>
internal sealed class TableColumn
{
    private const double LeastProseWords = 2.5;
    private const int MostRowsForOneCell = 5;

    /// <param name="index">Counted from 0.</param>
    /// <param name="name">Its header, or an empty string.</param>
    public TableColumn(int index, string name, IReadOnlyList<string> cells)
    {
        Index = index;
        Name = name;
        string[] filled = [.. cells.Where(cell => !IsBlank(cell))];
        string[] wordy = [.. filled.Where(IsWords)];
        IsEmpty = filled.Length == 0;
        HasWords = wordy.Length > 0;

        // One word at the foot of a long column, such as "Total", is a label.
        HoldsWords = wordy.Length * 2 > filled.Length && (wordy.Length > 1 || cells.Count <= MostRowsForOneCell);
        HoldsCodes = !IsEmpty && !HasWords;
        HoldsNumbers = !IsEmpty && !filled.Any(cell => cell.Any(char.IsLetter));
        Words = wordy.Sum(CountWords);
        MeanWords = HasWords ? (double)Words / wordy.Length : 0;
        Example = filled.FirstOrDefault() ?? "";
    }

    public int Index { get; }

    public string Name { get; }

    public bool IsEmpty { get; }

    public bool HasWords { get; }

    /// <summary>Whether most cells are words, and not numbers, dates, ids or addresses.</summary>
    public bool HoldsWords { get; }

    /// <summary>Whether all cells are such other things.</summary>
    public bool HoldsCodes { get; }

    public bool HoldsNumbers { get; }

    /// <summary>Whether its name could not be one of its cells.</summary>
    public bool IsUnlikeItsName => HoldsNumbers
        ? Name.Any(char.IsLetter) && !IsBlank(Name)
        : HoldsCodes && IsWords(Name.Replace("_", "")) && !IsWords(Example.Replace("_", ""));

    /// <summary>Whether the cells are phrases or sentences, and not names or labels.</summary>
    public bool HoldsProse => HoldsWords && MeanWords >= LeastProseWords;

    public int Words { get; }

    public double MeanWords { get; }

    /// <summary>What -Column takes for it.</summary>
    public string Argument => Name.Length > 0 ? $"'{Name.Replace("'", "''")}'" : (Index + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>How a message lists it.</summary>
    public string Label => Name.Length > 0 ? Argument : $"{Argument} ({OddLines.Quote(Example)})";

    private string Example { get; }

    /// <summary>Whether the cell is empty, or holds what programs write for that.</summary>
    public static bool IsBlank(string cell) => cell.Trim() is "" or "NULL" or "NaN" or "NA" or "N/A" or "#N/A" or "\\N";

    public static bool IsWords(string cell)
    {
        string text = cell.Trim();
        int letters = text.Count(char.IsLetter);
        if (letters == 0) return false;
        if (text.Any(char.IsWhiteSpace) || text.Any(Scripts.IsUnspaced)) return letters > text.Count(char.IsDigit);
        return !text.TrimEnd('.').Any(unit => char.IsDigit(unit) || unit is '_' or '/' or '\\' or '@' or '.' or '=');
    }

    /// <summary>Chinese and Japanese count as a word for every two characters.</summary>
    public static int CountWords(string cell) =>
        Math.Max(cell.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length, cell.Count(Scripts.IsUnspaced) / 2);
}
