using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Reads what <c>lattice-copy</c> writes to <c>ark,t</c>: for each utterance its id, its arcs and final states, and a blank line.
/// </summary>
internal sealed class KaldiTextLattices(string path, KaldiArchive archive)
{
    private const int HeadLength = 1 << 16;
    private const int LinesLookedAt = 100;

    private const string Number = "[0-9]+";
    private const string Costs = "[-+.e0-9]+,[-+.e0-9]+(,[0-9_]*)?";
    private const string BareArc = $"{Number}( {Number}){{2,3}}";
    private const string WeightedArc = $"{Number} {Number}( [^ ]+){{1,2}} {Costs}";
    private const string WeightedFinal = $"{Number} {Costs}";

    private static readonly Regex SureLine = new($"^({BareArc}|{WeightedArc}|{WeightedFinal})$");

    /// <summary>Whether the text starts with an id alone on its line, and soon has a line that only Kaldi would write.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> text)
    {
        string head = Utf8Text.Encoding.GetString(text.Slice(0, Math.Min(text.Length, HeadLength)));
        string[][] lines = [.. head.Split('\n').Select(Fields).Where(fields => fields.Length > 0).Take(LinesLookedAt)];
        return lines is [{ Length: 1 }, ..] && lines.Any(fields => SureLine.IsMatch(string.Join(" ", fields)));
    }

    public static IEnumerable<Lattice> Read(IEnumerable<TextLine> lines, string path, LatticeReadOptions options, Job job)
    {
        var archive = new KaldiArchive(path, options, job);
        var reader = new KaldiTextLattices(path, archive);
        string? id = null;
        int? start = null;
        foreach (TextLine line in lines.Append(new TextLine(0, "")))
        {
            string[] fields = Fields(line.Text);
            if (fields.Length == 0)
            {
                if (id is not null) yield return archive.Finish(id, start ?? 0);
                id = null;
                start = null;
            }
            else if (id is null)
            {
                id = fields.Length == 1 ? fields[0] : throw reader.Invalid("An utterance's id was expected, alone on its line", line.Number);
            }
            else
            {
                start ??= reader.State(fields[0], line.Number);
                reader.Add(fields, line.Number);
            }
        }
    }

    private static string[] Fields(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    // A weight of zero is left out. A compact arc has a word only, and a plain one a transition before it.
    private void Add(string[] fields, long line)
    {
        bool hasWeight = fields.Length is 2 or 5 || (fields.Length == 4 && fields[3].Contains(","));
        KaldiWeight weight = hasWeight ? Weight(fields[^1], line) : default;
        int from = State(fields[0], line);
        switch (fields.Length - (hasWeight ? 1 : 0))
        {
            case 1:
                archive.AddFinal(from, weight, line);
                break;
            case 3:
                archive.AddArc(from, State(fields[1], line), fields[2], weight, line);
                break;
            case 4:
                archive.AddArc(from, State(fields[1], line), fields[3], weight with { Frames = fields[2] == "0" ? 0 : 1 }, line);
                break;
            default:
                throw Invalid("The line is neither an arc nor a final state", line);
        }
    }

    private int State(string field, long line) => int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out int state)
        ? state
        : throw Invalid($"'{field}' is not the number of a state", line);

    private KaldiWeight Weight(string field, long line)
    {
        string[] parts = field.Split(',');
        if (parts.Length is not (2 or 3)) throw Invalid($"'{field}' is not a graph cost and an acoustic cost", line);
        int frames = parts.Length == 2 || parts[2].Length == 0 ? 0 : 1 + parts[2].AsSpan().Count('_');
        var weight = new KaldiWeight(Cost(parts[0]), Cost(parts[1]), frames);
        return weight.IsSound ? weight : throw Invalid($"'{parts[0]},{parts[1]}' are not two costs", line);

        static float Cost(string text)
        {
            if (text == "Infinity") return float.PositiveInfinity;
            bool isNumber = float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float cost) && double.IsFinite(cost);
            return isNumber ? cost : float.NaN;
        }
    }

    private LmAdaptException Invalid(string fault, long line) =>
        new("InvalidLattice", $"{fault}. Write the lattices again with: lattice-copy ark:<archive> ark,t:lattices.txt", path, line);
}
