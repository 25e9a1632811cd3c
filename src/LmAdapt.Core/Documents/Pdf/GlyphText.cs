using System.Text;

namespace LmAdapt.Text;

/// <summary>Mends what fonts say their glyphs are.</summary>
internal static class GlyphText
{
    public const string Bullet = "•";

    private const string SpacingAccents = "`´ˆ^˜~¯˘˙¨˚˝ˇ¸˛";
    private const string CombiningAccents = "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0327\u0328";

    private static readonly string[] TexLigatures = ["ff", "fi", "fl", "ffi", "ffl"];

    // These fonts draw bullets and icons, and call them letters.
    private static readonly string[] SymbolFonts = ["MSAM", "Wingdings", "Webdings", "Dingbats", "FontAwesome"];

    /// <summary>The page's glyphs with sizes that can be trusted, ligatures spelt out, and accents on their letters.</summary>
    public static List<Glyph> Mend(IReadOnlyList<Glyph> drawn)
    {
        Dictionary<(string, double), FontFacts> fonts = drawn
            .GroupBy(glyph => (glyph.Font, glyph.Size))
            .ToDictionary(font => font.Key, font => new FontFacts(SizeOf(font), SymbolFonts.Any(font.Key.Font.Contains)));
        var glyphs = new List<Glyph>(drawn.Count);
        foreach (Glyph original in drawn)
        {
            FontFacts font = fonts[(original.Font, original.Size)];
            bool hasPlace = double.IsFinite(original.X + original.Y + original.EndX + original.EndY) && font.Size > 0;
            if (original.Text.Length == 0 || !hasPlace) continue;
            Glyph glyph = original with { Size = font.Size, Text = font.IsSymbols && original.Text != " " ? Bullet : Spell(original.Text) };
            if (glyphs.Count > 0 && Merge(glyphs[glyphs.Count - 1], glyph) is { } merged) glyphs[glyphs.Count - 1] = merged;
            else glyphs.Add(glyph);
        }

        return glyphs;
    }

    /// <summary>Whether so many glyphs are control or private characters that the fonts cannot have named their letters.</summary>
    public static bool IsGarbled(IReadOnlyList<Glyph> glyphs)
    {
        const int LeastGlyphs = 10;
        const double MostUnnamed = 0.15;
        int unnamed = glyphs.Count(glyph => IsUnnamed(glyph.Text[0]));
        return glyphs.Count >= LeastGlyphs && unnamed > glyphs.Count * MostUnnamed;
    }

    /// <summary>Puts a line of Arabic or Hebrew, whose glyphs were taken from left to right, in the order of reading.</summary>
    public static string InReadingOrder(string line)
    {
        if (!IsRightToLeft(line)) return line;
        char[] units = line.ToCharArray();
        Array.Reverse(units);

        // Numbers and Latin words within it ran from left to right already.
        for (int start = 0; start < units.Length; start++)
        {
            if (!IsLeftToRight(units[start])) continue;
            int last = start;
            for (int at = start; at < units.Length && !IsRightToLeft(units[at]); at++)
            {
                if (IsLeftToRight(units[at])) last = at;
            }

            Array.Reverse(units, start, last - start + 1);
            start = last;
        }

        return new(units);
    }

    public static bool IsRightToLeft(string line) => line.Count(IsRightToLeft) * 2 > line.Count(char.IsLetter);

    private static bool IsUnnamed(char unit) =>
        unit is (< ' ' and not ('\t' or '\n' or '\r')) or (>= '\uE000' and <= '\uEFFF') or '\uFFFD';

    private static bool IsRightToLeft(char unit) => unit is >= '\u0590' and <= '\u08FF' && !char.IsDigit(unit);

    private static bool IsLeftToRight(char unit) => char.IsLetterOrDigit(unit) && !IsRightToLeft(unit);

    /// <summary>Bitmap fonts state any size they like. Letters are about half as wide as their font is high.</summary>
    private static double SizeOf(IGrouping<(string Font, double Size), Glyph> font)
    {
        const double Narrowest = 0.12, Widest = 1.6;
        double width = font.Average(glyph => Math.Abs(glyph.Width) + Math.Abs(glyph.EndY - glyph.Y));
        double size = Math.Abs(font.Key.Size);
        return width == 0 || (width > size * Narrowest && width < size * Widest) ? size : 2 * width;
    }

    private static string Spell(string text) => text[0] switch
    {
        >= ' ' and < '\u0590' => text,

        // TeX's old and new encodings, where a font gives only its codes.
        >= '\u000B' and <= '\u000F' and not '\r' when text.Length == 1 => TexLigatures[text[0] - '\u000B'],
        >= '\u001B' and <= '\u001F' when text.Length == 1 => TexLigatures[text[0] - '\u001B'],
        >= '\uF000' and <= '\uF0FF' => Bullet,

        // Ligatures, Arabic letters in their joined forms, mathematical italics, and the radicals that stand for Chinese characters.
        (>= '\uFB00' and <= '\uFEFC') or '\uD835' or (>= '\u2F00' and <= '\u2FD5') => Reversible(Plain(text)),
        _ => Reversible(text),
    };

    private static string Plain(string text)
    {
        try
        {
            return text.Normalize(NormalizationForm.FormKC);
        }
        catch (ArgumentException)
        {
            // Unassigned code points have no normal form.
            return text;
        }
    }

    /// <summary>Turns round the letters of a ligature that <see cref="InReadingOrder"/> will turn round with its line.</summary>
    private static string Reversible(string text) => text.Length > 1 && IsRightToLeft(text[0]) ? string.Concat(text.Reverse()) : text;

    /// <summary>
    /// The one glyph that two make: a letter drawn twice to look bold, or a letter and the accent over it. Otherwise null.
    /// </summary>
    private static Glyph? Merge(Glyph first, Glyph second)
    {
        const double Overprint = 0.25;
        double apart = Math.Abs(first.X + first.EndX - second.X - second.EndX) / 2;
        if (Math.Abs(first.Y - second.Y) > first.Size / 2 || apart >= Math.Max(first.Width, second.Width) / 2) return null;
        if (first.Text == second.Text) return apart < first.Width * Overprint ? first : null;
        return WithAccent(second, first) ?? WithAccent(first, second);
    }

    private static Glyph? WithAccent(Glyph letter, Glyph accent)
    {
        int index = accent.Text.Length == 1 ? SpacingAccents.IndexOf(accent.Text[0]) : -1;
        if (index < 0 || letter.Text.Length != 1 || !char.IsLetter(letter.Text[0]) || SpacingAccents.Contains(letter.Text)) return null;
        return letter with { Text = Plain(letter.Text.Replace('ı', 'i') + CombiningAccents[index]) };
    }

    private sealed record FontFacts(double Size, bool IsSymbols);
}
