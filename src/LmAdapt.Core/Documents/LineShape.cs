using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>A kind of line that is not prose.</summary>
/// <param name="description">What a warning says of such lines.</param>
/// <param name="leastShare">The share of a file's first lines at which they are worth one.</param>
/// <param name="marks">Such a line holds one of these characters, which spares most lines the patterns.</param>
/// <param name="patterns">Such a line matches one of these.</param>
internal sealed class LineShape(string description, double leastShare, string marks, params string[] patterns)
{
    /// <summary>A shape that is worth a warning at this share is so unlike prose that one line of it is no chance.</summary>
    private const double TellingShare = 0.3;

    private const string Digits = "0123456789";
    private const string Clock = @"\d{1,2}:\d\d(:\d\d)?([.,]\d+)?";
    private const string Date = @"(\d{4}-\d\d-\d\d|\d{1,2}[./]\d{1,2}[./]\d{2,4})";

    private readonly char[] marks = marks.ToCharArray();
    private readonly Lazy<Regex> pattern = new(() => new(string.Join("|", patterns), RegexOptions.ExplicitCapture));

    public static IReadOnlyList<LineShape> All { get; } =
    [
        new("hold times", 0.2, Digits,
            $@"^\W*{Clock}(\W*$|\s*[-–—>,\])|]|\s+{Clock})", $@"^\D{{1,40}}(?<!\bat)\s\W?{Clock}[\])]?$", @"^\W*\d+\.\d+\W+\d+\.\d+\W"),
        new("start with a time or a date", 0.4, Digits, $@"^\W*{Clock}", $@"^\W*{Date}"),
        new("hold markup", 0.3, "<", @"</(?![sS]>)[A-Za-z][\w:.-]*>", @"<[A-Za-z][\w:.-]*\s+[\w:.-]+=", @"^<\?xml"),
        new("hold Markdown", 0.2, "#`]", @"^#{1,6} \S", "^```", @"\]\((https?:|#|\.*/)"),
        new("look like JSON, settings or program code", 0.4, ":=[]{}();",
            """^["'][^"']*["']\s*:""", @"^[\w.-]+\s*=", @"^[\[\]{}(),;]+$", @"[{}]$", @"\);$", """^[\[{]+["']"""),
        new("look like a pronunciation lexicon", 0.8, " \t",
            @"^[a-z]\S*(\s+[A-Z]{1,2}[0-2]?){2,}$", @"^\S+(\s+[A-Z]{1,2})*\s+[A-Z]{2}[0-2](\s|$)"),
        new("start with a file's name", 0.6, ".", @"^\S+\.(wav|flac|mp3|ogg|opus|m4a|mp4|sph|png|jpg|txt)\b"),
        new("are cut into columns", 0.6, "\t|,;", @"\t", @"\|", @"^([^,;]*[^\s,;][,;]){2}[^\s,;]"),
        new("hold only numbers", 0.6, Digits, @"^(?=.*\d[.,;])[\d\s.,;eE+-]*$"),
        new("start or end with a number or an id", 0.9, Digits, @"^[^\s\d]*\d\S*\s+\D", @"\D\s-?\d+([.,]\d+)*$"),
        new("start with a speaker's label", 0.5, ":[", @"^\[[\w .-]{1,30}\]:\s+\S", @"^\p{Lu}[\w.'-]*( [\w.'-]+){0,2}:\s+\S"),
    ];

    public string Description => description;

    /// <summary>The first line of this shape, if the head has enough of them; otherwise null.</summary>
    public TextLine? FirstOfMany(FileHead head)
    {
        double needed = Math.Max(leastShare <= TellingShare ? 1 : 2, leastShare * head.Filled.Count);
        TextLine[] marked = [.. head.Lines.Where(line => line.Text.IndexOfAny(marks) >= 0)];
        if (marked.Length < needed) return null;
        TextLine[] found = Array.FindAll(marked, line => pattern.Value.IsMatch(line.Text.Trim()));
        return found.Length >= needed ? found[0] : null;
    }
}
