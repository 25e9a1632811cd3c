using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// The names that web pages give their encodings, with the meaning that browsers give them (WHATWG Encoding Standard, 4.2).
/// </summary>
internal static class WebLabels
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // The labels that .NET lacks, or takes for a smaller character set than pages that bear them use.
    private static readonly (int CodePage, string Labels)[] Meanings =
    [
        (65001, "unicode-1-1-utf-8 unicode11utf8 unicode20utf8 x-unicode20utf8"),
        (874, "iso-8859-11 iso8859-11 iso885911 tis-620 dos-874"),
        (932, "windows-31j ms932 ms_kanji csshiftjis shift-jis sjis x-sjis"),
        (949, "euc-kr cseuckr csksc56011987 iso-ir-149 korean ks_c_5601-1989 ksc5601 ksc_5601 windows-949"),
        (950, "big5-hkscs cn-big5 csbig5 x-x-big5"),
        (1252, "ansi_x3.4-1968 ascii us-ascii cp819 ibm819 csisolatin1 iso-8859-1 iso-ir-100 l1 latin1 x-user-defined"),
        (1254, "csisolatin5 iso-8859-9 iso-ir-148 l5 latin5"),
        (54936, "chinese csgb2312 csiso58gb231280 gb2312 gb_2312 gb_2312-80 gbk iso-ir-58 x-gbk"),
    ];

    /// <summary>The encoding that a browser takes a label for, or null.</summary>
    public static Encoding? Find(string label)
    {
        string name = label.Split(';')[0].Trim().Trim('"', '\'').ToLowerInvariant();
        name = Regex.Replace(name, @"^iso_?8859-?(\d+)(:\d+)?$", "iso-8859-$1");
        name = Regex.Replace(name, @"^x-(cp\d+)$", "$1");
        int codePage = Array.Find(Meanings, meaning => meaning.Labels.Split(' ').Contains(name)).CodePage;
        return TextEncodings.FindExactly(codePage > 0 ? FormattableString.Invariant($"{codePage}") : name);
    }

    /// <summary>The labels that the start of a page or an XML file declares, best first (HTML Standard, 13.2.3.2).</summary>
    public static IEnumerable<string> DeclaredIn(string markup)
    {
        string visible = Regex.Replace(markup, "<!--.*?(-->|$)", "", RegexOptions.Singleline);
        foreach (Match tag in Regex.Matches(visible, @"<meta[\s/][^<>]*", AnyCase))
        {
            bool isHeader = string.Equals(Attribute(tag.Value, "http-equiv"), "content-type", StringComparison.OrdinalIgnoreCase);
            string? label = isHeader ? Regex.Match(tag.Value, @"charset\s*=\s*[""']?([\w.:-]+)", AnyCase).Groups[1].Value : null;
            label ??= Attribute(tag.Value, "charset");
            if (label is { Length: > 0 }) yield return label;
        }

        if (Attribute(Regex.Match(visible, @"<\?xml\s[^<>]*").Value, "encoding") is { } ofXml) yield return ofXml;
    }

    private static string? Attribute(string tag, string name) =>
        Regex.Matches(tag, """([\w-]+)\s*=\s*(?:"(?<value>[^"]*)"|'(?<value>[^']*)'|(?<value>[^\s/]+))""").Cast<Match>()
            .FirstOrDefault(attribute => string.Equals(attribute.Groups[1].Value, name, StringComparison.OrdinalIgnoreCase))
            ?.Groups["value"].Value;
}
