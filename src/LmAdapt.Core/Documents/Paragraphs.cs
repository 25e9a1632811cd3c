using System.Text;

namespace LmAdapt.Text;

/// <summary>What the readers of documents do to every paragraph.</summary>
internal static class Paragraphs
{
    // U+FB00 to U+FB06.
    private static readonly string[] Ligatures = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];

    /// <summary>
    /// The text with single spaces, with its ligatures spelt out, and without what does not show or shows only as an icon.
    /// </summary>
    public static string Tidy(string text)
    {
        var tidy = new StringBuilder(text.Length);
        foreach (char unit in text)
        {
            if (unit is '\u00AD' or '\u200B' or '\uFEFF') continue;
            if (unit is >= '\uFB00' and <= '\uFB06') tidy.Append(Ligatures[unit - '\uFB00']);
            else if (unit is '\u2010' or '\u2011') tidy.Append('-');
            else if (!IsSpace(unit)) tidy.Append(unit);
            else if (tidy.Length > 0 && tidy[tidy.Length - 1] != ' ') tidy.Append(' ');
        }

        return tidy.ToString().TrimEnd();
    }

    /// <summary>The paragraphs, each with its own number as its place.</summary>
    public static IEnumerable<TextLine> Numbered(IEnumerable<TextLine> paragraphs) =>
        paragraphs.Select((paragraph, index) => paragraph with { Number = index + 1 });

    // Fonts of bullets and icons use the private area.
    private static bool IsSpace(char unit) =>
        char.IsWhiteSpace(unit) || char.IsControl(unit) || unit is (>= '\uE000' and <= '\uF8FF') or '\uFFFC';
}
