using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Judges a file that no format has claimed. To read it as prose is a <see cref="Guess"/> too.</summary>
internal static class PlainText
{
    private const string Clock = @"\d{1,2}:\d\d(:\d\d)?([.,]\d+)?";

    /// <summary>Lines that are not prose, and the share of a file's first lines at which they are worth a warning.</summary>
    private static readonly Shape[] Shapes =
    [
        new("hold times", 0.2, $@"^\W*{Clock}(\W*$|\s*[-–—>,\])|]|\s+{Clock})|{Clock}\W*$(?<!\bat {Clock}\W*)|^\W*\d+\.\d+\W+\d+\.\d+\W"),
        new("start with a time or a date", 0.4, $@"^\W*({Clock}|\d{{4}}-\d\d-\d\d|\d{{1,2}}[./]\d{{1,2}}[./]\d{{2,4}})"),
        new("hold markup", 0.3, @"</(?!s>)[A-Za-z][\w:.-]*>|<[A-Za-z][\w:.-]*\s+[\w:.-]+=|^<\?xml"),
        new("hold Markdown", 0.2, @"^#{1,6} \S|^```|\]\((https?:|#|\.*/)"),
        new("look like JSON, settings or program code", 0.4, """^["'][^"']*["']\s*:|^[\w.-]+\s*=|^[\[\]{}(),;]+$|[{}]$|\);$|^[\[{]+["']"""),
        new("look like a pronunciation lexicon", 0.8, @"^\S*[a-z]\S*(\s+[A-Z]{1,2}[0-2]?){2,}$|^\S+(\s+[A-Z]{1,2})*\s+[A-Z]{2}[0-2](\s|$)"),
        new("start with a file's name", 0.6, @"^\S+\.(wav|flac|mp3|ogg|opus|m4a|mp4|sph|png|jpg|txt)\b"),
        new("are cut into columns", 0.6, @"\S\t+\S|\S ?\| ?\S|^([^,;]*[^\s,;][,;]){2,}[^\s,;]"),
        new("hold only numbers", 0.6, @"^[\d\s.,;eE+-]*\d[.,;][\d\s.,;eE+-]*$"),
        new("start or end with a number or an id", 0.9, @"^[^\s\d]*\d\S*\s+\D|\D\s+-?\d[\d.,]*(?<![.,])$"),
        new("start with a speaker's label", 0.5, @"^(\[[\w .-]{1,30}\]:?|\p{Lu}[\w.'-]*( [\w.'-]+){0,2}:)\s+\S"),
    ];

    /// <summary>
    /// Spares the commonest case the detectors' start-up: lines of small letters, spaces, apostrophes, hyphens and markers such as
    /// <c>&lt;unk&gt;</c> can be nothing but text.
    /// </summary>
    public static bool IsCertain(ReadOnlySpan<byte> head)
    {
        foreach (byte unit in head)
        {
            if ((char)unit is not ((>= 'a' and <= 'z') or ' ' or '\n' or '\r' or '\'' or '-' or '<' or '>')) return false;
        }

        return head is [>= (byte)'a', ..];
    }

    /// <summary>Refuses the files that other cmdlets read, and warns of lines that do not look like prose.</summary>
    public static void Check(FileHead head, Job job)
    {
        RefuseOtherKinds(head);
        foreach (Shape shape in Shapes)
        {
            TextLine[] odd = [.. head.Lines.Where(line => Regex.IsMatch(line.Text.Trim(), shape.Pattern))];
            bool isChance = odd.Length < 2 && !shape.ShowsInOneLine;
            if (odd.Length == 0 || isChance || odd.Length < shape.LeastShare * head.Filled.Count) continue;
            Guess.Aloud(
                job,
                head.Path,
                $"The file is in no known format and was read as prose, but lines such as {OddLines.Quote(odd[0].Text)} {shape.Description}.",
                "Take out what is not text, or name the format with Import-TextCorpus -Format, where Text means as it stands.",
                odd[0].Number);
            return;
        }
    }

    public static void RefuseOtherKinds(FileHead head)
    {
        if (OtherKind(head.Filled) is not { } kind) return;
        throw new LmAdaptException(
            "NotACorpus", $"The file is not a corpus but {kind}, or give -Format Text to Import-TextCorpus if it is text.", head.Path);
    }

    private static string? OtherKind(IReadOnlyList<string> lines)
    {
        if (lines.SkipWhile(line => line != "\\data\\").Any(line => line.StartsWith("ngram", StringComparison.Ordinal)))
        {
            return "an ARPA language model. Open it with Import-LanguageModel";
        }

        if (lines.Any(line => Regex.IsMatch(line, @"^(N|NODES)=\d+\s+(L|LINKS)=\d+|^(I|NODE)=\d+\s+\w+=|^J=\d+\s+S(TART)?=")))
        {
            return "a lattice. Open it with Import-Lattice";
        }

        if (lines.Count > 2 && lines.All(line => Regex.IsMatch(line, @"(^|\s)-\d{3,}$")))
        {
            return "an N-best list with a score on each line. Take the scores off";
        }

        return CountShape.IsCertain(lines) ? "a list of n-gram counts. Open it with Import-NGramCount" : null;
    }

    private sealed record Shape(string Description, double LeastShare, string Pattern)
    {
        /// <summary>Whether the shape is so unlike prose that a short file needs only one such line.</summary>
        public bool ShowsInOneLine => LeastShare <= 0.3;
    }
}
