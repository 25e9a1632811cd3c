namespace LmAdapt.Recipes;

/// <summary>The "did you mean" of error messages.</summary>
internal static class Spelling
{
    private const int MostListed = 20, LongestCompared = 100;

    /// <summary>A sentence, after a space, that names the nearest of the known names, or lists them if none is near.</summary>
    public static string Hint(string written, IEnumerable<string> known)
    {
        string[] names = [.. known.Distinct()];
        return Nearest(written, names) is { } nearest ? $" Did you mean '{nearest}'?"
            : names.Length is > 0 and <= MostListed ? $" Choose from {string.Join(", ", names)}."
            : "";
    }

    public static string? Nearest(string written, IEnumerable<string> known) => written.Length > LongestCompared ? null : known
        .Where(name => name.Length <= LongestCompared)
        .Select(name => (Name: name, Edits: Distance(written.ToUpperInvariant(), name.ToUpperInvariant())))
        .Where(near => near.Edits <= Math.Max(1, (written.Length + 1) / 3)
            || (written.Length > 2 && near.Name.StartsWith(written, StringComparison.OrdinalIgnoreCase)))
        .OrderBy(near => near.Edits).Select(near => near.Name).FirstOrDefault();

    // Edit distance in which swapping two neighbours is one edit.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
